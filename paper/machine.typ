// Written by benchmarks/workflow.py.
#let machine = (processor: "AMD EPYC", cores: 2, python: "3.11.7", seconds: 161)
