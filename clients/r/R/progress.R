# One line that follows a job, or in a log a line for each activity.
progress_display <- function(is_shown) {
  rewrites <- interactive() || isatty(stderr()) || isTRUE(getOption("jupyter.in_kernel"))
  said <- character()
  width <- 0

  clear <- function() {
    if (width > 0) message("\r", strrep(" ", width), "\r", appendLF = FALSE)
    width <<- 0
  }
  say_once <- function(subject, line) {
    if (!subject %in% said) {
      said <<- c(said, subject)
      clear()
      message(printable(line))
    }
  }
  show <- function(status) {
    for (notice in status$notices) say_once(notice, notice)
    activity <- if (is.null(status$activity)) status$state else status$activity
    line <- progress_line(status, activity)
    if (rewrites) {
      message("\r", formatC(printable(line), width = -width), appendLF = FALSE)
      width <<- nchar(line)
    } else {
      say_once(activity, line)
    }
  }
  list(show = if (is_shown) show else invisible, clear = clear)
}

progress_line <- function(status, activity) {
  paste0(
    if (status$progress > 0) sprintf("%.0f%% ", floor(100 * status$progress)), activity,
    sprintf(", number %d in line", status$queuePosition),
    sprintf(", about %.0f s left", as.numeric(status$secondsRemaining))
  )
}
