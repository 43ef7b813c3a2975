# Three turns round a target, tuned for the 2.4 GHz band alone.
formatVersion: 1
kind: conical
centre: { azimuthDeg: 120, elevationDeg: 50 }
radiusDeg: 5
points: 12
repeat: 3
dwellS: 250 ms
band: 2.4GHz:2.5GHz
