"""Records to rows, one module for each job."""
