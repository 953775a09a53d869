"""What the arguments for all papers share: powers of β, and counting in a graph."""
