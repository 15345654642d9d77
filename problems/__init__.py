"""The mechanics of gear trains, and the pymoo Problems built on them."""
