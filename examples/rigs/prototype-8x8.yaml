# The geometry of the 8 × 8 prototype in J. Doane, "Wideband Low-Profile Antenna Arrays", Ohio State University, 2013:
# 64 elements at 30 mm, 576 cm², measured over 0.67 to 4.37 GHz. Try: tcda serve --rig examples/rigs/prototype-8x8.yaml
# It had no varactors, so there is nothing to bias. Its circuit values are not published: tcda-ib is the later, slightly
# wider design, so the beam is the prototype's and the predicted match is only near it.
formatVersion: 1
name: prototype-8x8
design: tcda-ib
array: { rows: 8, columns: 8, pitchM: 30mm }
