# One simulated season of the rainfall-driven model, solved by deSolve, and its posterior integrated on a grid.
# Run it in this folder.
library(deSolve)
set.seed(7)
rates <- function(t, y, z) list(c(0.75 * z * y[3] * (1 - y[1] - y[2]) - (1 / 3900 + 0.5) * y[1],
                                  0.5 * y[1] - y[2] / 3900,
                                  0.375 * (1 - y[3]) * y[1] - y[3] / 6))
start <- c(1e-4, 0.01, 2e-4)
rain <- round(rgamma(13, 2, 40), 4)
run <- function(a) t(sapply(Reduce(function(y, z) unname(lsoda(y, 0:1, rates, z, rtol = 1e-10, atol = 1e-15)[2, -1]),
                                   a * rain, start, accumulate = TRUE), identity))
observed <- signif(run(8)[-1, 1] + rnorm(13, 0, 3e-5), 4)
observed[5] <- NA
guess <- var(observed, na.rm = TRUE)
n <- sum(!is.na(observed))

# With the variance integrated out, the density of a is (guess + squares)^(-(n + 1)/2). Beyond 20 it is negligible.
grid <- seq(0.01, 20, by = 0.02)
squares <- sapply(grid, function(a) sum((run(a)[-1, 1] - observed)^2, na.rm = TRUE))
weight <- prop.table((guess + squares)^(-(n + 1) / 2))
centre <- sum(weight * grid)
jsonlite::write_json(list(
  start = start, rain = rain, observed = observed, guess = guess, ordinary = run(8), explosive = run(400),
  mean = centre, sd = sqrt(sum(weight * (grid - centre)^2)),
  interval = approx(cumsum(weight), grid + 0.01, c(0.025, 0.975), ties = min)$y,
  variance = sum(weight * (guess + squares) / (n - 1))), "rainfall-sir.json", digits = 10, auto_unbox = TRUE, na = "null")
