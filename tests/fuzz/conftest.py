collect_ignore = ["fuzz_readers.py"]  # a script, which needs atheris
