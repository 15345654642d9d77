"""The design space: tooth sets that assemble, standard sizes, and the genes that name them."""
