"""What the commands print: as text, as JSON and as JUnit XML."""
