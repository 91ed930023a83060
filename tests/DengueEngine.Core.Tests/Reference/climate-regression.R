# Writes climate-regression.json: cor.test and lm on simulated weather.
set.seed(8)
n <- 80
temperature <- round(rnorm(n, 28, 0.8), 1)
humidity <- round(80 - 3 * (temperature - 28) + rnorm(n, 0, 2), 1)
rain <- round(pmax(0, rnorm(n, 25, 35)), 1)
rate <- round(0.8 + 0.01 * (humidity - 80) + 0.05 * (rain == 0) * (temperature - 28) + rnorm(n, 0, 0.05), 4)
gappy <- replace(rate, c(4, 5, 33), NA)

test <- function(x, y, ...) with(cor.test(x, y, ...), list(r = unname(estimate), p = p.value))
model <- function(fit) {
  list(coefficients = unname(coef(fit)), errors = unname(coef(summary(fit))[, 2]), fitted = unname(fitted(fit)))
}
terms <- cbind(1, temperature, humidity, temperature * humidity)
jsonlite::write_json(
  list(
    temperature = temperature, humidity = humidity, rain = rain, rate = rate, gappy = gappy,
    strong = test(temperature, humidity), weak = test(rain, gappy), lagged = test(head(rain, -3), tail(gappy, -3)),
    ranks = test(rain, gappy, method = "spearman", exact = FALSE),
    two = model(lm(rate ~ 0 + I(terms * (rain == 0)) + I(terms * (rain > 0)))),
    one = model(lm(rate ~ temperature * humidity))
  ),
  "climate-regression.json", digits = I(15), auto_unbox = TRUE, na = "null"
)
