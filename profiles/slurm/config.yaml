# Runs each job through sbatch; needs the `slurm` extra and a file system shared by the nodes.
# Copy this folder to set slurm_partition and slurm_account under default-resources.
executor: slurm
jobs: 100
latency-wait: 60
default-resources:
  mem_mb: 2000
  runtime: 60
