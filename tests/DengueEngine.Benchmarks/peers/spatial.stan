// Models A to E of Yip et al. (2022), with the priors in docs/studies/central-region.md.
data {
  int<lower=1> K; int<lower=2> T; int<lower=1> P;
  int<lower=0> y[T * K];      // period-major: all locations of period 1 come first
  vector[T * K] log_exposure; // log(population / 100,000)
  matrix[T * K, P] X;         // standardised
  matrix[K, K - 1] icar;      // icar * z, z ~ N(0, 1), is the scaled sum-to-zero ICAR field
  int<lower=0, upper=1> overdispersed; int<lower=0, upper=1> spatial; int<lower=0, upper=1> dynamic;
}
transformed data {
  int place[T * K];
  for (n in 1:(T * K)) place[n] = (n - 1) % K + 1;
}
parameters {
  real b0; vector[P] beta;
  real<lower=0> r[overdispersed];
  real<lower=0> sigma[spatial]; real logit_rho[spatial];
  vector[spatial * (K - 1)] z; vector[spatial * K] theta;
  real<lower=-1, upper=1> alpha[dynamic]; real<lower=0> sigma_omega[dynamic];
  real m0[dynamic]; real<lower=0> var0[dynamic];
  vector[dynamic * (T + 1) * K] log_rate; // periods 0 to T
}
model {
  vector[K] intercept = rep_vector(b0, K);
  b0 ~ normal(0, 10); beta ~ std_normal(); r ~ gamma(2, 0.1);
  if (spatial) {
    real rho = inv_logit(logit_rho[1]);
    vector[K] phi = sigma[1] * (sqrt(rho) * (icar * z) + sqrt(1 - rho) * theta);
    sigma ~ std_normal(); logit_rho ~ std_normal(); z ~ std_normal(); theta ~ std_normal();
    intercept += phi;
  }
  if (dynamic) {
    sigma_omega ~ std_normal(); m0 ~ normal(0, 10); var0 ~ inv_gamma(2, 1);
    head(log_rate, K) ~ normal(m0[1], sqrt(var0[1]));
    tail(log_rate, T * K) ~ normal(alpha[1] * head(log_rate, T * K) + intercept[place] + X * beta, sigma_omega[1]);
    y ~ neg_binomial_2_log(log_exposure + tail(log_rate, T * K), r[1]);
  } else if (overdispersed) {
    y ~ neg_binomial_2_log_glm(X, log_exposure + intercept[place], beta, r[1]);
  } else {
    y ~ poisson_log(log_exposure + intercept[place] + X * beta); // the _glm form did not finish under rstan 2.21
  }
}
