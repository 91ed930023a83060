# The posterior mode of the endemic-epidemic regression, by a general optimiser on R's own densities.
# Rscript additive-counts.R > additive-counts.json
set.seed(4)
n <- 150
sources <- matrix(round(rgamma(4 * n, 1, 0.05) + 0.3, 1), n)
seasons <- matrix(round(rnorm(4 * n, 0, 0.5), 2), n)
expected <- function(theta) rowSums(sources * exp(t(theta[1:4] + theta[c(5, 6, 6, 6)] * t(seasons))))
count <- rnbinom(n, size = 8, mu = expected(c(log(c(0.2, 0.4, 0.3, 0.1)), 0.6, 1.2)))
prior <- c(log(c(0.05, 0.55, 0.35, 0.04)), 1, 0.9)
loss <- function(p) -sum(dnbinom(count, size = exp(p[7]), mu = expected(p), log = TRUE)) -
  sum(dnorm(p[1:6], prior, 0.5, log = TRUE)) - dnorm(p[7], log(5), 1, log = TRUE)
mode <- optim(c(prior, 1), loss, method = "BFGS", control = list(reltol = 1e-14, maxit = 1000))$par
cat(jsonlite::toJSON(list(rows = unname(cbind(sources, seasons, count)), prior = prior, theta = mode[1:6], size = exp(mode[7])), digits = 8), "\n")
