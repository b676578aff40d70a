# Runs each job through sbatch; needs the `slurm` extra and a file system shared by the nodes.
# Copy this folder to set slurm_partition and slurm_account under default-resources.
executor: slurm
jobs: 100
latency-wait: 60
default-resources:
  mem_mb: 2000
  runtime: 60
# squeue works without an accounting database, if MinJobAge is at least its default of 300 s.
# Where it is lower, use sacct.
slurm-status-command: squeue
slurm-init-seconds-before-status-checks: 15
