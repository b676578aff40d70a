# Snakemake reads this profile whenever it runs the Snakefile.
# A killed run resumes: unfinished jobs are redone, and the Snakefile takes a lock that ends with
# the process in place of Snakemake's own, which outlives it.
rerun-incomplete: true
nolock: true
scheduler: greedy
# These keys override a user's profile, so all cores are the default only without one.
__use_yte__: true
__definitions__:
  - import os, re, sys
?if not (os.getenv("SNAKEMAKE_PROFILE") or re.search(r" (--profile|--jobs|-j)", " ".join(sys.argv))):
  cores: all
