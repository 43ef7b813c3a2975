# A search outward from broadside to the edge of a 70° cone.
formatVersion: 1
kind: spiral
radiusDeg: 70
turns: 4
points: 60
dwellS: 400 ms
atEnd: park
