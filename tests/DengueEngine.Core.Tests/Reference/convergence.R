# Simulated chains, with their diagnostics from the posterior package. Run it in this folder.
library(posterior)
set.seed(4)
chains <- function(phi, draws, count) replicate(count, as.numeric(arima.sim(list(ar = phi), draws)))
cases <- list(
  sticky = chains(0.9, 200, 4),
  antithetic = chains(-0.7, 100, 2),
  shifted = sweep(chains(0.3, 100, 3), 2, c(0, 0, 2), "+"),
  scaled = sweep(chains(0.3, 100, 3), 2, c(1, 1, 5), "*"),
  odd_single = chains(0.5, 151, 1),
  tied = round(chains(0.6, 100, 2)),
  heavy = matrix(rcauchy(200), 100),
  short = chains(0.2, 9, 2))
answers <- lapply(cases, function(x) {
  x <- round(x * 1024) / 1024 # Exact in binary, so that ties about the median are the same everywhere.
  list(chains = t(x), mean = mean(x), sd = sd(c(x)), interval = unname(quantile(x, c(0.025, 0.975))),
       rhat = rhat(x), ess_bulk = ess_bulk(x), ess_tail = ess_tail(x))
})
jsonlite::write_json(answers, "convergence.json", digits = NA, auto_unbox = TRUE, na = "null")
