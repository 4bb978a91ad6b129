# Writes the Stata, SPSS, SAS and R files of this folder from made-up data. Run it here: Rscript make.R
library(haven)

rows <- data.frame(
  dose = c(1.5, -2, NA, 400),
  size = c(1L, 70000L, NA, -3L),
  text = c("Höhe", "b", "b", ""),
  grade = factor(c("mid", "low", NA, "high"), c("low", "mid", "high")),
  day = as.Date(c("2024-01-03", "1959-12-31", NA, "2024-01-03"))
)
when <- as.POSIXct(c("2024-01-03 10:30:00", "1999-01-01 00:00:01", NA, "2024-01-03 10:30:00"), tz = "UTC")
long <- c(strrep("ab", 1100), "short", "short", strrep("xyz", 200))

for (version in c(8, 12, 13, 14, 15)) {
  stata <- cbind(rows, when)
  stata$dose[3] <- tagged_na("z")
  stata$part <- labelled(c(1, 2, 99, 3), c(refused = 99))
  if (version >= 13) stata$long_text <- long
  write_dta(stata, sprintf("haven-%d.dta", version), version = version)
}

spss <- cbind(rows, when, a_long_name_for_text = long)
spss$dose <- labelled_spss(c(1.5, -2, -9, 400), c(refused = -9), na_values = -9)
spss$size <- labelled_spss(c(1, 70000, 950, -3), na_range = c(900, 999))
spss$sex <- labelled_spss(c("m", "f", "x", "m"), c(male = "m", female = "f"), na_values = "x")
spss$town <- labelled_spss(c("north-east", "south-west", "unknown", "north-east"),
                           c(Upper = "north-east", Lower = "south-west"), na_values = "unknown")
for (compress in c("none", "byte", "zsav")) write_sav(spss, sprintf("haven-%s.sav", compress), compress = compress)
write_xpt(rows[1:2], "sas.xpt")

western <- transform(rows, text = iconv(sub("^$", ".", text), "UTF-8", "latin1"))
for (version in c(6, 7, 10)) foreign::write.dta(western, sprintf("foreign-%d.dta", version), version = version)

frame <- cbind(rows, when, row.names = c("Ann", "Bob", "Cy", "Di"))
frame$text <- iconv(frame$text, "UTF-8", "latin1")
frame$ok <- c(TRUE, FALSE, NA, TRUE)
frame$rank <- ordered(c("NA", "EU", "EU", "NA"), c("NA", "EU"))
frame$count <- 1:4
frame$digits <- as.character(5:8)
frame$sorted <- sort(c(4, 2, 3, 1))
frame$coded <- labelled_spss(c(2, 1, 9, 1), c(yes = 1, no = 2), na_values = 9)
frame$lists <- list(1, 2, 3, 4)
for (compress in c("gzip", "bzip2", "xz")) saveRDS(frame, sprintf("%s.rds", compress), compress = compress)
saveRDS(frame, "version-2.rds", version = 2, compress = FALSE)
saveRDS(data.table::as.data.table(rows), "data-table.rds", compress = FALSE)

# A workspace in which code of every kind comes before the data.
compiled <- compiler::cmpfun(function(a, b = 2) if (a > b) sum(a, b) else function() stats::sd(a))
model <- lm(dose ~ size, rows)
delayedAssign("promise", stop("evaluated"))
other <- cbind(z = c(7, 8), w = c(1, 2))
save(compiled, model, promise, other, rows, file = "workspace.RData", eval.promises = FALSE, compress = FALSE)

# Vectors in each of base R's compact forms. Version 2 of the format has none, so there R expands them.
under <- function(setting, values) {
  before <- options(setting)
  on.exit(options(before))
  as.character(values)
}
compact <- function() {
  wholes <- c(100000L, 2000000L, NA, -5L, 0L, 123456789L)
  reals <- c(1e5, 1234567890123456, NA, 0.1 + 0.2, -1.5e-7, NaN)
  as_factor <- function(text) structure(c(1L, 2L, NA, 4:6), levels = text, class = "factor")
  list2DF(list(
    up = 99998:100003, down = 3:-2, beyond = 3e9:(3e9 + 5), sorted = sort(c(4, 2, 3, 1, 6, 5)),
    wrapped = .Internal(wrap_meta(letters[1:6], 0L, 0L)), truths = .Internal(wrap_meta(wholes > 0, 0L, 0L)),
    level = factor(wholes), counted = as.character(99998:100003), wholes = as.character(wholes),
    reals = as_factor(as.character(reals)), fixed = as_factor(under(list(scipen = 100), reals)),
    commas = as_factor(under(list(OutDec = ","), reals))
  ))
}
saveRDS(compact(), "compact.rds", compress = FALSE)
saveRDS(compact(), "compact-expanded.rds", version = 2)
saveRDS(rows, "ascii.rds", ascii = TRUE, compress = "xz")
save(rows, file = "ascii.RData", ascii = TRUE)
writeBin(serialize(rows, NULL, xdr = FALSE), "little-endian.rds")

durations <- data.frame(finish = hms::hms(c(8625, 93600.5, NA, -60)), age = c(21, 22, 23, 24))
write_sav(durations, "durations.sav")
saveRDS(durations, "durations.rds")

# A zlib block holds 4 MB, and each of these rows takes 32 bytes.
blocks <- data.frame(y = rep(1:2, each = 70000), text = c(strrep("a", 248), rep("", 139999)))
write_sav(blocks, "blocks.zsav", compress = "zsav")

# Two xz streams, which the tests join in several ways.
for (part in list(c("first.xz", "y,x\n1,2\n"), c("second.xz", "3,4\n"))) {
  file <- xzfile(part[1], "wb")
  writeChar(part[2], file, eos = NULL)
  close(file)
}
