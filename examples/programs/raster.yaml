# Cuts through broadside in the E-, diagonal and H-planes. Negative θ is the opposite azimuth.
formatVersion: 1
kind: raster
thetaDeg: { from: -60, to: 60, step: 15 }
phiDeg: { from: 0, to: 90, step: 45 }
dwellS: 0.5
