"""Why there is no solution: in words, and as a certificate that anyone can check."""
