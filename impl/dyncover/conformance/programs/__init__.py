"""Running a program on traces, and shrinking what fails."""
