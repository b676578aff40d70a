# conda env create -f environment.yml && conda activate siu-verify && pip install -e .
name: siu-verify
channels:
  - conda-forge
dependencies:
  - python>=3.11,<3.14
  - make
  - pip
  - pip:
      - defusedxml>=0.7.1
      - matplotlib>=3.10.7
      - mpmath>=1.3,<1.4
      - networkx>=3.6
      - numba>=0.62
      - numpy>=2.2
      - openpyxl>=3.1
      - psutil>=6.0
      - pygraphviz>=2.0
      - python-flint>=0.9
      - pyyaml>=6.0
      - scipy>=1.16
      - snakemake>=9.27,<10
      - sympy>=1.14
      - threadpoolctl>=3.5
      - tqdm>=4.66
      - typst>=0.15
      - hatchling
      - hypothesis
      - packaging
      - pydot
      - pypdf
      - pytest
      - pytest-xdist
