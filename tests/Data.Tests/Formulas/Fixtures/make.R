# Writes made-up data, and what R's model.matrix makes of each formula. Run it here: Rscript make.R
library(splines)
set.seed(1)
n <- 40
data <- data.frame(
  y = round(rnorm(n, 10), 2), x = round(runif(n, 0.5, 20), 1), z = round(rnorm(n), 2),
  k = sample(c(2, 4, 6, 10, 12), n, TRUE),
  g = sample(c("low", "mid", "high"), n, TRUE), h = sample(c("a", "b"), n, TRUE), ok = runif(n) > 0.5,
  day = as.Date("2021-01-01") + sample(400, n), gap = replace(round(rexp(n), 2), c(3, 17), NA)
)
write.csv(data, "data.csv", row.names = FALSE)

formulas <- r"---(
poly(x, 1)
poly(x, 5) + gap
poly(x, degree = 3, raw = TRUE)
poly(x, 2, raw = T) * g
poly(log(x), deg = 2):poly(z, 2)
stats::poly(x, 2L)
scale(x) + scale(gap) + scale(z, center = FALSE) + scale(k, scale = FALSE) + scale(x, 3, 2)
I(x - mean(x)) + I((gap - mean(gap, na.rm = TRUE))/sd(gap, na.rm = TRUE))
I(x/max(x) + min(z)) + I(x > median(x)) + I(x/sum(x))
ns(x) + ns(z, 2)
ns(x, df = 5) + ns(gap, 3)
0 + ns(x, df = 4, intercept = TRUE)
splines::ns(x, knots = c(12, 5))
ns(x, 4, Boundary.knots = c(3, 15))
ns(x, knots = quantile(x, c(0.25, 0.6))):h
ns(day, 3)
bs(x) + bs(z, df = 6)
bs(x, degree = 1, knots = 8) + bs(z, 5, degree = 2)
0 + bs(x, df = 5, intercept = TRUE)
bs(x, knots = 9, Boundary.knots = c(3, 15))
bs(k, df = 4)
cut(x, 3) + cut(z, breaks = 4, right = FALSE)
cut(x, c(2, 5, 12))
cut(k, c(2, 6, 12)) + x
cut(k, c(2, 6, 12), include.lowest = TRUE)
cut(k, c(2, 6, 12), right = FALSE, include.lowest = TRUE)
0 + cut(z, c(-Inf, 0, 0.125, Inf))
0 + cut(x, c(0, 10, Inf))
0 + cut(x * 1000, c(0, 1125, 9995, 12345, 1e+05))
0 + cut(x * 1000, c(0, 12341, 12342, 15000, 30000))
0 + cut(x/1e+05, 3, dig.lab = 2)
cut(x, quantile(x), include.lowest = TRUE)
cut(x, seq(0, 20, by = 5), labels = c("a", "b", "c", "d"))
cut(x, seq(0, 20, length.out = 4), labels = FALSE)
cut(x, 4, ordered_result = TRUE)
ordered(k) + ordered(g, levels = c("low", "mid", "high"))
0 + ordered(g) + as.ordered(h)
ordered(g) * x
x:ordered(g)
factor(g, ordered = TRUE):h + h
I(ordered(g, c("low", "mid", "high")) >= "mid")
relevel(factor(g), ref = "mid") + relevel(factor(k), "10")
relevel(as.factor(g), 2) * h
factor(k, levels = c(12, 2, 6))
factor(k, levels = 12:1)
factor(g, levels = c("mid", "low", "high"), labels = c("M", "L", "H"))
factor(h, labels = c("first", "second")) + factor(ok) + factor(x > 8)
factor(k * 50000) + factor(round(z/3, 1))
as.character(k) + factor(k %/% 5)
ifelse(g == "mid", z, 0) + ifelse(z > 0, log(z), -1)
ifelse(is.na(gap), 0, gap) + is.na(gap)
ifelse(h == "a", gap, 1)
ifelse(x > 10, "big", ifelse(x > 5, "medium", "small")) + ifelse(ok, g, "none")
pmin(x, 5) + pmax(x - 8, 0, z) + pmax(gap, 1, na.rm = TRUE)
as.numeric(ok) + as.numeric(factor(g)) + as.numeric(g == 'low') + as.integer(z * 3) + as.numeric(day)
as.numeric(factor(k)) + as.numeric(as.character(factor(k)))
log1p(x) + log(x, 10) + log(x, base = 3) + log(base = 2, x) + expm1(z) + asinh(z)
sin(2 * pi * x/12) + floor(x) + ceiling(z) + round(x) + round(z, 1) + sign(z)
I(x > 8) + I(k == 4) + I(g != "low") + I(z <= -0.5)
I(x > 8 & h == "a") + I(!ok | z > 1) + I(!x > 8 | !ok & z < 0)
I(gap > 1 | x > 0) + I(gap > 1 & x < 0 | ok)
(x > 8) + z + (g == "low"):z
(x > 8 | z > 1) + !ok
I(g %in% c("low", "mid")) + I(k %in% 4:6) + I(!(k %in% c(2, 12)))
I((x > 8) * (x - 8)) + I(k %% 4) + I(-k %% 5) + I(z %/% 0.3)
g + x %in% g
(x + z) %in% (g + h)
I(x**2) + (x + z + h)**2
x + x^2 + z*z
day + I(day > "2021-06-01") + I(day >= as.Date("2021-09-01"))
I(day - as.Date("1/2/2021", "%d/%m/%Y")) * h
)---"

# A line for each formula: its text, the rows used, then the name of each column and a sum that depends on all
# its values.
lines <- sapply(strsplit(trimws(formulas), "\n")[[1]], function(right) {
  formula <- as.formula(paste("y ~", right))
  design <- suppressWarnings(model.matrix(formula, model.frame(formula, data, drop.unused.levels = TRUE)))
  sums <- sprintf("%.15g", colSums(design * sin(as.numeric(rownames(design)))))
  paste(c(right, nrow(design), rbind(colnames(design), sums)), collapse = "\t")
})
writeLines(lines, "designs.tsv")
