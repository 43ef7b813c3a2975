"""Talks to the emulators through PyVISA, pySerial and PyMeasure, and prints what they read, as JSON."""
import json
import sys

import pyvisa
import serial
from pymeasure.adapters import VISAAdapter
from pymeasure.instruments import Instrument

stahl_path, qdac_port, due_path, hmp_port = sys.argv[1:]
visa = pyvisa.ResourceManager("@py")
seen = {}

stahl = visa.open_resource(
    f"ASRL{stahl_path}::INSTR",
    baud_rate=115200, read_termination="\r", write_termination="\r", encoding="latin-1", timeout=20000,
)
seen["stahl"] = [stahl.query(text) for text in ("IDN", "BS123 CH01 0.62000", "BS123 U01", "BS123 TEMP", "BS123 LOCK")]

qdac = visa.open_resource(
    f"TCPIP::127.0.0.1::{qdac_port}::SOCKET", read_termination="\n", write_termination="\n", timeout=20000
)
qdac.write("sour2:volt:mode fix")
qdac.write("sour2:volt 0.1")
seen["qdac2"] = [qdac.query_ascii_values("sour:volt? (@1:3)"), qdac.query("syst:err:all?")]

with serial.Serial(due_path, 115200, timeout=20) as due:
    due.write(b"SET,0,-1.5\r")
    seen["opendacs"] = due.readline().decode()


class Supply(Instrument):
    channel = Instrument.control("INST:NSEL?", "INST:NSEL %d", "The selected output.")
    voltage = Instrument.control("MEAS:VOLT?", "VOLT %g", "Its level.")


adapter = VISAAdapter(
    f"TCPIP::127.0.0.1::{hmp_port}::SOCKET",
    visa_library="@py", read_termination="\n", write_termination="\n", timeout=20000,
)
supply = Supply(adapter, "HMP4040")
supply.channel = 3
supply.voltage = 12.5
seen["scpi"] = [supply.channel, supply.voltage]

print(json.dumps(seen))
