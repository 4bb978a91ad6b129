cars <- some_cars()

test_that("cases are R's own measures, under the data's row names", {
  fit <- lm(mpg ~ gears + wt + log(hp), cars, weights = disp, na.action = na.exclude)
  expect_warning(result <- diagnose(fit), "1 row with a missing value is", class = "influence_warning")
  cases <- as.data.frame(result)
  expect_identical(rownames(cases), rownames(cars))
  expect_identical(cases["Hornet Sportabout", "status"], "missing")
  expect_equal(cases$cook, unname(cooks.distance(fit)), tolerance = 1e-9)
  expect_equal(cases$rstudent, unname(rstudent(fit)), tolerance = 1e-9)
  expect_equal(cases$leverage[-5], unname(hatvalues(fit))[-5], tolerance = 1e-9)
  expect_equal(cases[["dfbetas:log(hp)"]][-5], unname(dfbetas(fit)[-5, 5]), tolerance = 1e-9)
  expect_equal(coef(result), coef(fit), tolerance = 1e-9)
})

test_that("terms keep R's names", {
  cars$`top speed` <- cars$qsec
  cars$size <- ordered(cars$cyl)
  fit <- lm(
    log(mpg) ~ engine:gears + poly(hp, 2) + size + I(am == 1) + `top speed` + I(wt^2),
    cars
  )
  result <- quietly(diagnose(fit))
  expect_equal(coef(result)[names(na.omit(coef(fit)))], c(na.omit(coef(fit))), tolerance = 1e-8)
})

test_that("whatever lm() took is carried over", {
  halved <- function(values) values / 2
  power <- 3
  cars$day <- as.POSIXct("2024-01-01", tz = "UTC") + 86400 * cars$carb
  cars$kind <- addNA(factor(replace(cars$am, 1:4, NA)))
  few <- cars[c("mpg", "hp", "qsec", "gears")]
  expect_same_fit(lm(mpg ~ halved(disp) + I(hp^power) + scale(qsec), cars))
  expect_same_fit(lm(cars$mpg ~ cars$wt))
  expect_same_fit(lm(mpg ~ splines::ns(hp, 3) * am, cars, subset = cyl > 4))
  expect_same_fit(lm(mpg ~ . - qsec - 1, few))
  expect_same_fit(lm(mpg ~ hp + offset(2 * qsec), cars, offset = log(disp)))
  expect_same_fit(lm(mpg ~ hp + I(2 * hp) + day + kind, cars))
  expect_same_fit(lm(mpg ~ hp, cars, weights = carb - 1))
  expect_same_fit(lm(mpg ~ hp, cars, subset = c(3, 3, 1:9)))
  expect_same_fit(aov(breaks ~ wool * tension, warpbreaks))
})

test_that("any contrasts are carried over", {
  expect_same_fit(lm(mpg ~ gears * hp, cars, contrasts = list(gears = "contr.sum")))
  expect_same_fit(lm(mpg ~ engine + gears, cars, contrasts = list(engine = contr.helmert)))
  expect_same_fit(lm(weight ~ Time + Chick, ChickWeight))
  rebased <- expect_same_fit(lm(mpg ~ C(gears, base = 2), cars))
  expect_match(names(coef(rebased))[2], "three$")
})

test_that("odd names are carried over", {
  names(cars)[c(2, 3, 4)] <- c("cyl ", "a`b\\c", "größe")
  expect_same_fit(lm(mpg ~ ., cars[1:4]))
  y <- stats::setNames(replace(cars$mpg, 3, NA), rep(c("a", "b"), 16))
  expect_identical(nrow(quietly(diagnose(lm(y ~ cars$drat)))$cases), 32L)
})

test_that("other columns are taken only from data that is still the model's", {
  data <- data.frame(mpg = mtcars$mpg, wt = mtcars$wt, id = rownames(mtcars))
  fit <- lm(mpg ~ poly(wt, 2), data, subset = wt > 2)
  expect_output(print(diagnose(fit, label = "id")), "Chrysler Imperial")
  data <- data.frame(data[order(data$wt), ], row.names = NULL)
  expect_error(diagnose(fit, label = "id"), "has changed")
})

test_that("a two-way table is held to the model's residuals", {
  table <- expand.grid(a = c("01", "1.10", "1.1"), b = 1:4)
  table$y <- sin(1:12)
  cells <- quietly(twoway(aov(y ~ a + factor(b), table), simulations = 99))$tables$cells
  expect_setequal(cells$rowLevel, levels(table$a))
  expect_error(twoway(lm(y ~ a + b, table), simulations = 99), "not those of two additive factors")
})

test_that("a model may have a thousand terms", {
  set.seed(1)
  fit <- lm(V1 ~ ., as.data.frame(matrix(rnorm(1001 * 1010), 1010)))
  result <- quietly(diagnose(fit, cases = "none", progress = FALSE))
  expect_equal(coef(result), coef(fit), tolerance = 1e-7)
})

test_that("a model needs none of its data but its own frame", {
  fit <- lm(mpg ~ log(hp), cars)
  cars$hp <- rev(cars$hp)
  expect_same_fit(fit)
})

test_that("families, links and each form of a binomial response are carried over", {
  exactly <- glm.control(epsilon = 1e-14, maxit = 100)
  fits <- list(
    glm(am ~ wt, binomial, cars, control = exactly),
    glm(factor(engine) ~ mpg, binomial("probit"), cars, control = exactly),
    glm(gears ~ hp, binomial, cars, control = exactly),
    glm(cbind(carb, gear) ~ hp, quasibinomial, cars, control = exactly),
    glm(carb ~ wt + offset(log(cyl)), poisson, cars, control = exactly),
    glm(mpg ~ wt, Gamma("log"), cars, weights = cyl, control = exactly),
    glm(mpg ~ wt, gaussian, cars)
  )
  for (fit in fits) expect_same_fit(fit, tolerance = 1e-5)
  expect_s3_class(quietly(analyze(glm(am ~ wt, binomial, cars))), "influence_result")
})

test_that("every command takes a fitted model", {
  cars <- na.omit(cars)
  fit <- lm(mpg ~ gears + log(wt) + poly(hp, 2) + qsec, cars)
  chosen <- attr(terms(step(fit, k = log(32), trace = 0)), "term.labels")
  expect_setequal(select_terms(fit)$select$best$terms, chosen)
  expect_true("gears" %in% sweep_models(fit, keep = "gears")$sweep$stability$terms)
  expect_true(subsets(fit, size = 2)$subsets$proved)
  expect_gte(fragility(fit, coefficient = "log(wt)")$fragility$upperBound, 1)
  expect_lt(transformations(fit)$transform$lambda, 1)
  groups <- quietly(diagnose(lm(mpg ~ wt, cars), delete_by = "carb"))$tables$groups
  expect_setequal(groups$group, as.character(cars$carb))
})

test_that("a model that cannot be carried over is refused", {
  refused <- function(fit, cause) {
    expect_error(diagnose(fit), cause, class = "influence_unsupported_model")
  }
  refused(structure(lm(mpg ~ wt, cars), class = c("rlm", "lm")), "rlm")
  refused(loess(mpg ~ wt, cars), "loess")
  refused(lm(cbind(mpg, hp) ~ wt, cars), "mlm")
  refused(lm(mpg ~ hp, cars, model = FALSE), "model = FALSE")
  refused(glm(vs ~ factor(cyl), binomial, cars), "It has 3 coefficients, and the refit 2.*left out")
  refused(glm(mpg ~ wt, inverse.gaussian, cars), "inverse.gaussian")
  refused(glm(am ~ wt, binomial("cauchit"), cars), "cauchit")
  refused(suppressWarnings(glm(am ~ wt, binomial, cars, maxit = 1)), "converge")
  expect_error(diagnose(lm(mpg ~ wt, cars), drop = 1), "takes no drop")
})

test_that("coefficients that are not the model's are refused", {
  fit <- lm(mpg ~ hp, cars)
  fit$coefficients[2] <- fit$coefficients[2] * (1 + 1e-5)
  expect_error(diagnose(fit), "not carried over faithfully. Its hp is -0.068")
})
