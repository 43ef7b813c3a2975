"""Times the NumPy reference on the grid that a table needs: 141 directions at 41 frequencies, at its fast mode counts."""
import json
import sys
import time

import numpy as np

sys.dont_write_bytecode = True
given = json.load(sys.stdin)
sys.path.insert(0, given["folder"])
import mom

cell = mom.Cell(**given["cell"])
hz = np.linspace(given["band"]["lowHz"], given["band"]["highHz"], 41)
directions = [(0, 0)] + [(theta, phi) for theta in range(5, 71, 5) for phi in range(0, 91, 10)]
start = time.perf_counter()
for theta, phi in directions:
    mom.sweep(cell, theta, phi, hz, m_max=32, n_max=20, post_terms=6, profiles=3)
json.dump({"seconds": time.perf_counter() - start, "points": len(directions) * len(hz)}, sys.stdout)
