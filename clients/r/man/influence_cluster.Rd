\name{influence_cluster}
\alias{influence_cluster}
\title{A Cluster and Its Credentials}
\description{Names a silo that was started with \option{--http-port}.}
\usage{
influence_cluster(address, token = Sys.getenv("INFLUENCE_TOKEN"),
  certificate = NULL, key = NULL, authority = NULL)
}
\arguments{
  \item{address}{Such as \code{"https://silo:8470"}.}
  \item{token}{The bearer token, if the silo asks for one.}
  \item{certificate, key}{The PEM files of a client certificate, if it asks for that.}
  \item{authority}{The PEM file of whoever signed the silo's certificate, if the system does not
    trust it.}
}
\value{A value for the \code{cluster} of \code{\link{analyze}} and its kin.}
