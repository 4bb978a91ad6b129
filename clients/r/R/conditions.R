error_classes <- c(
  badInput = "influence_bad_input",
  busy = "influence_busy",
  unavailable = "influence_unavailable"
)

fail <- function(kind, ..., class = NULL) {
  classes <- c(class, error_classes[names(error_classes) %in% kind], "influence_error")
  stop(errorCondition(printable(paste0(...)), class = unname(classes)))
}

refuse_model <- function(...) fail("badInput", ..., class = "influence_unsupported_model")

warn <- function(...) warning(warningCondition(printable(paste0(...)), class = "influence_warning"))

# Messages quote the user's data, which must not drive a terminal.
printable <- function(text) gsub("[\001-\011\013-\037\177]", "?", text)

# The package curl turns an interrupt during a request into an error. This turns it back.
interrupt <- function() {
  signalCondition(structure(list(), class = c("interrupt", "condition")))
  invokeRestart("abort")
}
