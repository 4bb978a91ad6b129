cars <- some_cars()

test_that("a frame keeps its weights, factor order, missing values and row names", {
  fit <- lm(mpg ~ gears + engine + wt, cars, weights = 1 / disp, na.action = na.exclude)
  result <- quietly(diagnose(cars, mpg ~ gears + engine + wt, weights = 1 / disp))
  expect_equal(coef(result), coef(fit), tolerance = 1e-10)
  expect_equal(result$cases$cook, unname(cooks.distance(fit)))
  expect_identical(rownames(result$cases), rownames(cars))
})

test_that("the formula may come first, and a dot warns of nothing", {
  expect_no_warning(first <- diagnose(mpg ~ ., mtcars, weights = rep(1:2, 16)))
  expect_equal(coef(first), coef(lm(mpg ~ ., mtcars, weights = rep(1:2, 16))), tolerance = 1e-9)
  expect_identical(coef(diagnose(mpg ~ hp, data = mtcars)), coef(diagnose(mtcars, "mpg ~ hp")))
})

test_that("what the data lacks is found beside the formula", {
  noise <- sin(1:32)
  knots <- c(100, 200)
  formula <- mpg ~ noise + splines::ns(hp, knots = knots)
  expect_equal(unname(coef(diagnose(mtcars, formula))), unname(coef(lm(formula, mtcars))))
  expect_error(diagnose(mtcars, mpg ~ . + exp(noise)), "Add noise to the data")
})

test_that("constants keep their sign, their digits and their place", {
  data <- data.frame(x = (1:30) / 3, y = sin(1:30))
  k <- -2
  cut <- data$x[4]
  log <- 3
  pi <- 2
  for (formula in c(y ~ I(k^2 * x), y ~ I(x > cut), y ~ I(log(x) * log), y ~ I(pi * x))) {
    expect_equal(unname(coef(diagnose(data, formula))), unname(coef(lm(formula, data))))
  }
  when <- Sys.time()
  expect_error(diagnose(data, y ~ I(x > when)), "when is a POSIXct")
})

test_that("weights and subsets are found where they were written", {
  weigh <- function(w) lapply(list(mtcars), diagnose, mpg ~ wt, weights = w)[[1]]
  expect_equal(coef(weigh(mtcars$hp)), coef(lm(mpg ~ wt, mtcars, weights = hp)))
  some <- diagnose(mtcars, mpg ~ wt, subset = cyl > 4, drop = "Valiant")
  expect_equal(coef(some), coef(lm(mpg ~ wt, mtcars[-6, ], subset = cyl > 4)))
  expect_identical(coef(diagnose(mtcars[-6, ], mpg ~ wt, where = ~ cyl > 4)), coef(some))
  expect_error(diagnose(mtcars, mpg ~ wt, drop = "Trabant"), "some of the 32 rows")
  expect_error(diagnose(mtcars, mpg ~ wt, cluster_by = mtcars$cyl), "Name a column in quotes")
})

test_that("what would differ from lm() is warned of", {
  cars$time <- as.POSIXct("2024-01-01", tz = "Asia/Tokyo") + 3600 * cars$hp
  contrasts(cars$gears) <- contr.sum(3)
  expect_no_warning(diagnose(cars, mpg ~ hp))
  expect_warning(diagnose(cars, mpg ~ time), "compared in UTC")
  expect_warning(diagnose(cars[c("mpg", "gears")], mpg ~ .), "contrasts chosen for gears")
})

test_that("text is a factor, whatever it looks like, unless the formula converts it", {
  data <- data.frame(y = sin(1:20), code = c("NA", "007", "7", "é"), text = c("1.5", "10"))
  expect_length(coef(quietly(diagnose(data, y ~ code))), 4)
  expect_true("codeé" %in% names(coef(quietly(diagnose(data, y ~ code)))))
  expect_equal(coef(diagnose(data, y ~ as.numeric(text))), coef(lm(y ~ as.numeric(text), data)))
})

test_that("rows that were picked out keep their names", {
  some <- trees[c(31, 2:12), ]
  result <- diagnose(some, Volume ~ Girth)
  expect_identical(rownames(result$cases), rownames(some))
  expect_output(print(result), "row name 31")
})

test_that("options are named by their flags, and a family is taken as by glm()", {
  result <- diagnose(trees, Volume ~ ., drop = 1, measures = "hadi")
  expect_identical(result$cases$status[1:2], c("dropped", "used"))
  expect_type(result$cases$hadi, "double")
  probit <- diagnose(mtcars, am ~ wt, family = binomial("probit"))
  expect_equal(coef(probit), coef(glm(am ~ wt, binomial("probit"), mtcars)), tolerance = 1e-4)
  a <- 100
  curve <- diagnose(trees, Volume ~ a * Girth^b, start = c(a = 0.1, b = 2))
  expected <- nls(Volume ~ a * Girth^b, trees, start = c(a = 0.1, b = 2))
  expect_equal(coef(curve), coef(expected), tolerance = 1e-5)
  expect_error(select_terms(trees, Volume ~ ., maxterms = 1), "Did you mean max_terms")
})

test_that("a wide table needs no formula", {
  result <- twoway(as.data.frame(VADeaths), simulations = 99)
  expect_identical(nrow(result$tables$cells), length(VADeaths))
})

test_that("two clusters are given as names or as a formula", {
  for (both in list(c("carb", "gear"), ~ carb + gear)) {
    fit <- diagnose(lm(mpg ~ hp, mtcars), cluster_by = both)$fit
    expect_identical(c(fit$clusters$name, fit$secondClusters$name), c("carb", "gear"))
  }
})

test_that("bad input is an error of R's that names the argument", {
  expect_error(diagnose(cars, mpg ~ dispp), "Did you mean \"disp\"", class = "influence_bad_input")
  expect_error(diagnose(cars, mpg ~ hp, alpha = 2), "--alpha is the argument alpha")
  expect_error(diagnose(cars, mpg ~ hp, weights = 1:3), "each of the 32 rows")
  expect_error(diagnose(cars, mpg ~ hp, cluster = ~cyl), "cluster_by")
  expect_error(diagnose(mpg ~ hp), "Give a data frame")
  expect_error(as.data.frame(select_terms(trees, Volume ~ .)), "no values for each row")
})

test_that("the report is shown in the viewer and in a sandbox, and users' text stays text", {
  rownames(cars)[1] <- "\"></iframe><script>alert(1)</script>"
  cars$team <- c("=1+1", "NA")
  result <- quietly(diagnose(cars, mpg ~ hp, delete_by = "team"))
  expect_identical(result$tables$groups$group, c("=1+1", "NA"))
  frame <- repr::repr_html(result)
  expect_match(frame, "^<iframe [^<>]*sandbox=\"allow-scripts\"[^<>]*></iframe>$")

  viewed <- NULL
  before <- options(viewer = function(page) viewed <<- page)
  on.exit(options(before))
  show_report(result)
  expect_identical(readLines(viewed), readLines(save_report(result, tempfile())))
})
