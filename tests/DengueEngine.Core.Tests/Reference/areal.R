# Simulates small inputs and records what loo, spdep, MASS and pROC make of them. Run it in this folder.
suppressMessages({library(loo); library(spdep); library(MASS); library(pROC); library(splines)})
set.seed(5)

# PSIS-LOO: a normal model whose last observations are outliers. Multiples of 1/1024 are exact in single precision.
centre <- rnorm(403, 0, 0.4)
log_lik <- round(1024 * sapply(c(0.1, -0.8, 1.5, 4, 9), function(y) dnorm(y, centre, 1, log = TRUE))) / 1024
psis <- suppressWarnings(loo(log_lik, r_eff = rep(1, ncol(log_lik))))

# A 3 by 2 grid of locations over 12 periods, with two counts missing.
map <- nb2mat(cell2nb(3, 2), style = "B")
K <- 6; periods <- 12
x <- round(rnorm(K * periods), 3); w <- round(runif(K * periods), 3); offset <- round(rep(runif(K), periods), 3)
y <- rnegbin(K * periods, exp(offset + 1.5 + 0.5 * x - w + rep(c(0.6, 0.4, 0, 0, -0.4, -0.6), periods)), 4)
y[c(9, 40)] <- NA
tight <- glm.control(epsilon = 1e-12, maxit = 100)
describe <- function(fit) list(coefficients = unname(coef(fit)), errors = unname(sqrt(diag(vcov(fit)))), aic = AIC(fit),
                               dispersion = sum(residuals(fit, "pearson")^2) / fit$df.residual, size = fit$theta)
moran <- function(weights) {
  kept <- !is.na(y)
  test <- moran.test(y[kept], mat2listw(weights[kept, kept], style = "B"))
  list(i = test$estimate[[1]], expected = test$estimate[[2]], z = test$statistic[[1]], p = test$p.value[[1]])
}
space <- kronecker(diag(periods), map)
time <- kronecker(1 * (abs(outer(1:periods, 1:periods, "-")) == 1), diag(K))
partial <- summary(lm(y ~ x + w))
t <- partial$coefficients["x", "t value"]

outbreak <- rbinom(60, 1, 0.3)
probability <- round(plogis(rnorm(60, 1.5 * outbreak - 1)), 1)
curve <- roc(outbreak, probability, levels = 0:1, direction = "<")

jsonlite::write_json(list(
  loo = list(log_lik = log_lik, elpd = psis$pointwise[, "elpd_loo"], penalty = psis$pointwise[, "p_loo"],
             k = psis$diagnostics$pareto_k, se = psis$estimates["elpd_loo", "SE"]),
  neighbours = lapply(1:K, function(k) I(unname(which(map[k, ] == 1)) - 1)), x = x, w = w, offset = offset, y = y,
  scaling = exp(mean(log(diag(ginv(diag(rowSums(map)) - map))))),
  poisson = describe(glm(y ~ x + w + offset(offset), poisson, control = tight)),
  nb = describe(glm.nb(y ~ x + w + offset(offset), control = tight)),
  space = moran(space), space_time = moran(space + time),
  partial = list(r = t / sqrt(t^2 + partial$df[2]), p = partial$coefficients["x", "Pr(>|t|)"]),
  splines = unclass(bs(c(0, 0.2, 0.5, 1), knots = 1:2 / 3, degree = 4, intercept = TRUE))[, ],
  roc = list(outbreak = outbreak, probability = probability, area = as.numeric(auc(curve)),
             sensitivity = rev(curve$sensitivities), specificity = rev(curve$specificities))
), "areal.json", auto_unbox = TRUE, digits = 13, na = "null", null = "null")
