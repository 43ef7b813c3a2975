# An overhead pass. Its ends lie below the cone of an array that faces the zenith, and are left out.
formatVersion: 1
kind: track
file: pass.csv
outsideCone: omit
dwellS: 1
