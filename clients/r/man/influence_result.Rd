\name{influence_result}
\alias{influence_result}
\alias{print.influence_result}
\alias{as.data.frame.influence_result}
\alias{coef.influence_result}
\alias{show_report}
\alias{save_report}
\title{The Result of an Analysis}
\description{
A list of the keys of \file{result.json}, in which rows are numbered from 1 by their place in the data.
\code{cases} holds the values for each row under the data's own row names, and \code{tables} any others:
\code{groups}, \code{models} or \code{cells}. It prints as the summary, and Jupyter shows its report.
}
\usage{
show_report(result)
save_report(result, folder)
\method{print}{influence_result}(x, ...)
\method{as.data.frame}{influence_result}(x, ...)
\method{coef}{influence_result}(object, ...)
}
\arguments{
  \item{result, x, object}{What \code{\link{analyze}} or its kin returned.}
  \item{folder}{Where to write the report's files.}
  \item{...}{Not used.}
}
\value{
\code{show_report} opens the report in the viewer or a browser. It and \code{save_report} return the
path of the page, invisibly. \code{as.data.frame} gives \code{cases}, and \code{coef} the estimates of
the full model.
}
