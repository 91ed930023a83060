# Simulated series and R's answers for them. Rscript time-series.R > time-series.json
suppressMessages({library(forecast); library(tseries); library(lmtest); library(jsonlite)})
set.seed(7)
n <- 150
ahead <- 6
X <- round(cbind(rain = rgamma(n + ahead, 2, 0.5), heat = 27 + sin(1:(n + ahead) / 8) + rnorm(n + ahead, 0, 0.3)), 3)
past <- X[1:n, ]
signal <- c(past %*% c(0.2, -0.5))
noise <- function(...) c(arima.sim(list(...), n))
gaps <- c(1, 20, 21, 22, 60, 97, n - 2)
series <- lapply(list(
  level = 20 + signal + noise(ar = c(0.6, 0.2), ma = 0.4),
  walk = signal + cumsum(0.1 + noise(ar = 0.5, ma = 0.3)),
  twice = signal + cumsum(cumsum(noise(ma = -0.4))),
  led = 0.25 * c(0, 0, head(past[, "rain"], -2)) + noise(ar = 0.4)), round, 3)

fit <- function(name, order, constant, missing) {
  y <- series[[name]]
  if (missing) y[gaps] <- NA
  drift <- constant && order[2] == 1
  # A large kappa brings R's approximately diffuse start close to the exact one.
  model <- arima(y, order, xreg = if (drift) cbind(drift = 1:n, past) else past, include.mean = constant, method = "ML",
                 kappa = 1e9, SSinit = "Rossignol2011", optim.control = list(reltol = 1e-13, maxit = 1000))
  future <- X[n + 1:ahead, ]
  path <- predict(model, ahead, newxreg = if (drift) cbind(n + 1:ahead, future) else future)
  list(y = y, order = order, constant = constant, coefficients = unname(coef(model)), variance = model$sigma2,
       loglik = model$loglik, mean = c(path$pred), se = c(path$se))
}
searched <- function(y) {
  model <- auto.arima(y, xreg = past, approximation = FALSE)
  path <- forecast(model, xreg = X[n + 1:ahead, ], level = 80)
  list(y = y, order = unname(arimaorder(model)), aicc = model$aicc, se = c(path$upper - path$mean) / qnorm(0.9))
}
unit_root <- function(y) {
  test <- suppressWarnings(adf.test(y[!is.na(y)]))
  list(y = y, statistic = unname(test$statistic), p = test$p.value, differences = ndiffs(y))
}
granger <- function(cause, effect, order) {
  lags <- function(v) embed(v, order + 1)
  rows <- na.omit(data.frame(y = lags(effect)[, 1], own = I(lags(effect)[, -1]), other = I(lags(cause)[, -1])))
  # With missing values, the test's two regressions are compared directly on their complete rows.
  test <- if (anyNA(effect)) waldtest(lm(y ~ own + other, rows), lm(y ~ own, rows)) else grangertest(cause, effect, order = order)
  list(cause = cause, effect = effect, order = order, f = test$F[2], p = test$`Pr(>F)`[2])
}

cat(toJSON(list(
  past = t(past), future = t(X[n + 1:ahead, ]),
  fits = list(fit("level", c(2, 0, 1), TRUE, FALSE), fit("level", c(2, 0, 1), TRUE, TRUE), fit("level", c(0, 0, 3), TRUE, TRUE),
              fit("walk", c(1, 1, 1), TRUE, FALSE), fit("walk", c(1, 1, 1), FALSE, TRUE), fit("walk", c(0, 1, 0), FALSE, TRUE),
              fit("twice", c(0, 2, 1), FALSE, TRUE), fit("led", c(8, 0, 0), TRUE, FALSE)),
  searches = unname(lapply(series, searched)),
  unit_roots = unname(lapply(c(series, list(replace(series$level, gaps, NA))), unit_root)),
  granger = list(granger(past[, "rain"], series$led, 2), granger(series$led, past[, "rain"], 3),
                 granger(past[, "rain"], replace(series$led, gaps, NA), 2))
), digits = 10, auto_unbox = TRUE, na = "null"), "\n")
