\name{analyze}
\alias{analyze}
\alias{diagnose}
\alias{subsets}
\alias{select_terms}
\alias{sweep_models}
\alias{fragility}
\alias{transformations}
\alias{twoway}
\alias{influence-package}
\title{Which Variables Belong, and Which Rows the Answer Depends On}
\description{
Each function runs one command of the \command{influence} tool.
\describe{
  \item{\code{analyze}}{The next four in one report.}
  \item{\code{diagnose}}{Which rows move the fit?}
  \item{\code{subsets}}{Which rows move it together? Give \code{size}.}
  \item{\code{select_terms}}{Which model of each size is best? The command \command{select}.}
  \item{\code{sweep_models}}{Does the choice of model hang on a row? The command \command{sweep}.}
  \item{\code{fragility}}{How few rows overturn a coefficient? Give \code{coefficient}.}
  \item{\code{transformations}}{Which power suits the data? The command \command{transform}.}
  \item{\code{twoway}}{Is a two-way table additive?}
}
}
\usage{
analyze(data, formula = NULL, ..., weights = NULL, subset = NULL,
  cluster = NULL, progress = TRUE)
diagnose(data, formula = NULL, ..., weights = NULL, subset = NULL,
  cluster = NULL, progress = TRUE)
subsets(data, formula = NULL, ..., weights = NULL, subset = NULL,
  cluster = NULL, progress = TRUE)
select_terms(data, formula = NULL, ..., weights = NULL, subset = NULL,
  cluster = NULL, progress = TRUE)
sweep_models(data, formula = NULL, ..., weights = NULL, subset = NULL,
  cluster = NULL, progress = TRUE)
fragility(data, formula = NULL, ..., weights = NULL, subset = NULL,
  cluster = NULL, progress = TRUE)
transformations(data, formula = NULL, ..., weights = NULL, subset = NULL,
  cluster = NULL, progress = TRUE)
twoway(data, formula = NULL, ..., weights = NULL, subset = NULL,
  cluster = NULL, progress = TRUE)
}
\arguments{
  \item{data}{A data frame, a model from \code{\link{lm}} or \code{\link{glm}}, the path of a file,
    or \code{"store:NAME"}.}
  \item{formula}{A formula, or its text. It may also come first. A fitted model has its own.}
  \item{...}{The command's flags, as \code{time_limit = 10} for \option{--time-limit 10}.
    \code{influence COMMAND --help} lists them. \code{family} is taken as by \code{\link{glm}}.}
  \item{weights}{Case weights, as in \code{\link{lm}}, or the name of a column.}
  \item{subset}{The rows to use, as in \code{\link{lm}}. The others keep their numbers.}
  \item{cluster}{A silo's address, or an \code{\link{influence_cluster}}. Without it or the
    environment's \env{INFLUENCE_URL}, the installed tool is started, and ends with R.}
  \item{progress}{Whether a long job shows its progress. An interrupt cancels it.}
}
\details{
A fitted model keeps its weights, offsets, factor order and omitted rows. One that cannot be carried
over is refused, and so is a result whose coefficients are not the model's.

Errors have the class \code{influence_error}, and by their cause also \code{influence_bad_input},
\code{influence_unsupported_model}, \code{influence_busy} or \code{influence_unavailable}. A result's
warnings have the class \code{influence_warning}.
}
\value{An \code{\link{influence_result}}.}
\examples{
if (nzchar(Sys.which(Sys.getenv("INFLUENCE_TOOL", "influence")))) {
  result <- analyze(lm(mpg ~ wt + hp + qsec, mtcars))
  print(result)
  head(result$cases[c("leverage", "cook")])
}
}
