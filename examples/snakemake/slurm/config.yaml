# A Snakemake 7 profile for Slurm. `sbatch --wait` reports a job that Slurm has killed, and needs no
# accounting database. Add your site's --partition or --account here.
cluster-sync: >-
  sbatch --wait --parsable --job-name=genome --output=.snakemake/slurm-%j.log
  --cpus-per-task={threads} --mem={resources.mem_mb}M --time={resources.runtime}
jobs: 100
keep-going: true
latency-wait: 60
