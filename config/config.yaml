# The workflow's settings. Every key is checked before any job runs.

# The paper's numerical section. It gives neither the radius, nor theta, nor a seed.
# The network is the first seed, from 0, whose graph is connected and has b <= 1/lambda_max.
network: {agents: 300, radius: 0.13}
theta: [48, -60, 64]
eta: 100
gains: {a: 1.54e-4, b: 3.78e-2, tau1: 0.15, tau2: 0.001}
iterations: 500000
attacks:                # each runs with a fixed and with a time-varying set
  - {count: 60, s: 0.201}
  - {count: 120, s: 0.401}
seed: 1                 # of the attacked sets

tolerance: 1            # an error this small counts as converged

tradeoff:
  points: 49            # values of s, evenly spaced inside (0, 1/2)
  networks: 100         # admissible networks in the band

ledger: {digits: 50, seed: 0}

design:
  s: [0.101, 0.451]     # besides those of `attacks`
  longest_simulation: 3000000     # a larger certified count is not confirmed by simulation

conditions:             # one at a time, under the first of `attacks`
  noise: 1              # the radius of the honest sensors' noise
  drift: 0.01           # how far theta moves in each iteration
  link_loss: 0.3        # the probability that a link fails in an iteration

comparisons:
  iterations: 3000      # every estimator's budget
  seeds: [1, 2, 3]      # placements of the attacked sensors; for `fractions`, the first two
  fractions: [0, 0.1, 0.2, 0.4, 0.45, 0.49, 0.51]
  fraction: 0.2         # attacked in the races, and in the comparison of networks
  agents: 40            # in its ring, star and barbell
  sigma: 10             # of the race under Gaussian noise
