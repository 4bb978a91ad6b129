outage_seconds <- 300

# Returns the reference for a job's data.
upload <- function(api, data, most_bytes) {
  if (is.data.frame(data)) {
    path <- tempfile(fileext = ".rds")
    on.exit(unlink(path))
    saveRDS(data, path, version = 2, compress = FALSE)
  } else if (startsWith(data, "store:")) {
    return(data)
  } else {
    path <- data
  }
  # The server would hang up in the middle of too large a file, before its reason could be read.
  size <- file.size(path)
  if (isTRUE(size > most_bytes)) {
    fail(
      "badInput", sprintf("The data takes %.1f MB, and this cluster at most ", size / 2^20),
      most_bytes / 2^20, " MB. Send fewer columns or rows, or raise the silos' --max-upload."
    )
  }
  source <- file(path, "rb", raw = TRUE)
  on.exit(close(source), add = TRUE, after = FALSE)
  read <- function(bytes, ...) readBin(source, "raw", bytes)
  answer <- call_route(
    api, "POST", "/uploads",
    upload = TRUE, infilesize_large = size, readfunction = read
  )
  answer$data
}

# Returns the files of the job's report. A cluster keeps them too, and the local tool does not.
run_job <- function(api, spec, progress) {
  json <- enc2utf8(jsonlite::toJSON(spec, auto_unbox = TRUE, digits = I(17)))
  id <- call_route(api, "POST", "/jobs", copypostfields = charToRaw(json))$id
  tell <- function(method, tail) {
    try(fetch_route(api, method, paste0("/jobs/", id, tail), copypostfields = ""), silent = TRUE)
  }
  if (api$is_local) on.exit(tell("DELETE", ""))
  status <- withCallingHandlers(
    await_end(api, id, progress),
    interrupt = function(condition) tell("POST", "/cancel")
  )
  if (status$state == "cancelled") fail("system", "Job ", id, " was cancelled.")
  if (status$state == "failed") fail(status$errorKind, status$error)
  names <- unlist(status$files)
  stats::setNames(lapply(paste0("/files/", names), read_job, api = api, id = id), names)
}

await_end <- function(api, id, progress) {
  display <- progress_display(progress)
  on.exit(display$clear())
  repeat {
    status <- jsonlite::parse_json(utf8(read_job("?wait=0.5", api, id)))
    if (status$hasEnded) {
      return(status)
    }
    display$show(status)
  }
}

# A cluster's job outlasts the restart of a silo, and so does the wait for it.
read_job <- function(tail, api, id) {
  deadline <- Sys.time() + if (api$is_local) 0 else outage_seconds
  repeat {
    answer <- tryCatch(
      fetch_route(api, "GET", paste0("/jobs/", id, tail)),
      influence_unavailable = identity
    )
    if (is.raw(answer)) {
      return(answer)
    }
    if (Sys.time() >= deadline) {
      fail("unavailable", conditionMessage(answer), if (!api$is_local) paste(" The job is", id))
    }
    Sys.sleep(1)
  }
}
