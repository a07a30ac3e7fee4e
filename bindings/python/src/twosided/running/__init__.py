"""Running a match: its rules, and the answers that defend its outcome."""
