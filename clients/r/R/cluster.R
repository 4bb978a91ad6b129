influence_cluster <- function(address, token = Sys.getenv("INFLUENCE_TOKEN"),
                              certificate = NULL, key = NULL, authority = NULL) {
  if (!is_text(address) || !grepl("^https?://.", address)) {
    fail(
      "badInput", "A cluster's address is that of a silo's --http-port, such as ",
      "https://silo:8470. For clustered errors, pass cluster_by = \"COLUMN\"."
    )
  }
  token <- trimws(if (is.null(token)) "" else token)
  if (grepl("[^\\x21-\\x7e]", token, perl = TRUE)) {
    fail("badInput", "A token is one word of ASCII letters, digits and signs.")
  }
  files <- Filter(Negate(is.null), list(sslcert = certificate, sslkey = key, cainfo = authority))

  # An environment, so that what the server says of itself is asked for only once.
  api <- list2env(list(
    address = sub("/+$", "", address),
    token = token,
    tls = lapply(files, normalizePath, mustWork = TRUE),
    is_local = FALSE
  ), parent = emptyenv())
  structure(api, class = "influence_cluster")
}

print.influence_cluster <- function(x, ...) {
  cat("An Influence cluster at ", x$address, "\n", sep = "")
  invisible(x)
}

api_of <- function(cluster) {
  if (inherits(cluster, "influence_cluster")) {
    return(cluster)
  }
  if (is.null(cluster)) cluster <- Sys.getenv("INFLUENCE_URL")
  if (identical(cluster, "")) local_api() else influence_cluster(cluster)
}

describe_server <- function(api) {
  if (is.null(api$server)) api$server <- call_route(api, "GET", "/server")
  api$server
}

call_route <- function(api, ...) {
  answer <- fetch_route(api, ...)
  tryCatch(jsonlite::parse_json(utf8(answer)), error = function(error) {
    fail("system", "What answers at ", api$address, " is not Influence.")
  })
}

# The further arguments are curl's options, for a body.
fetch_route <- function(api, method, route, ...) {
  # Forked processes would share a connection that was kept.
  handle <- curl::new_handle(
    customrequest = method, followlocation = FALSE, forbid_reuse = TRUE,
    noproxy = paste0("localhost,127.0.0.1,::1,", Sys.getenv("no_proxy", Sys.getenv("NO_PROXY"))),
    ...
  )
  curl::handle_setopt(handle, .list = api$tls)
  if (nzchar(api$token)) curl::handle_setheaders(handle, Authorization = paste("Bearer", api$token))
  response <- tryCatch(
    curl::curl_fetch_memory(paste0(api$address, "/v1", route), handle),
    error = identity
  )
  if (inherits(response, "error")) {
    cause <- conditionMessage(response)
    if (grepl("aborted by an application callback", cause, fixed = TRUE)) interrupt()
    fail("unavailable", "Cannot reach Influence at ", api$address, ": ", cause)
  }
  if (response$status_code >= 300) fail_as_answered(api, response)
  response$content
}

fail_as_answered <- function(api, response) {
  status <- response$status_code
  if (!isTRUE(startsWith(response$type, "application/problem+json"))) {
    # A proxy in front of the silos answers in its own way.
    kind <- if (status %in% 502:504) "unavailable" else "system"
    fail(kind, api$address, " answered with the status ", status, ".")
  }
  problem <- jsonlite::parse_json(utf8(response$content))
  advice <- if (status == 401) " Set INFLUENCE_TOKEN, or pass credentials to influence_cluster()."
  fail(problem$kind, problem$detail, advice)
}

utf8 <- function(bytes) {
  text <- rawToChar(bytes)
  Encoding(text) <- "UTF-8"
  text
}
