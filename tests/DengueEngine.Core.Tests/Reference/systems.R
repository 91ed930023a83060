# Robertson's stiff reactions, and a seasonal SEIR with births and deaths, by deSolve's Radau method.
# Rscript systems.R > systems.json
library(deSolve)
solve <- function(start, times, slopes) unname(ode(start, times, function(t, y, p) list(slopes(t, y)), NULL,
  method = "radau", rtol = 1e-12, atol = 1e-16)[, -1])
robertson <- solve(c(1, 0, 0), seq(0, 40, 10), function(t, y) c(
  -0.04 * y[1] + 1e4 * y[2] * y[3], 0.04 * y[1] - 1e4 * y[2] * y[3] - 3e7 * y[2]^2, 3e7 * y[2]^2))
seasonal <- solve(c(4e5, 0, 100, 599900), seq(0, 520, 52), function(t, y) {
  infection <- 2.5 * (1 + 0.2 * cos(2 * pi * t / 52)) * y[1] * y[3] / 1e6
  c(1000 - infection, infection - 1.5 * y[2], 1.5 * y[2] - y[3], y[3]) - 0.001 * y
})
cat(jsonlite::toJSON(list(robertson = t(robertson), seasonal = t(seasonal)), digits = 12), "\n")
