// Analog Devices AD5370 and AD5372.
#include "dac.h"
#include "hardware.h"

#if DAC_MODEL == DAC_AD5370 || DAC_MODEL == DAC_AD5372

namespace {

const uint8_t NO_OPERATION = 0x00;
const uint8_t WRITE_OFS0 = 0x02;
const uint8_t WRITE_OFS1 = 0x03;
const uint8_t READ = 0x05;
const uint8_t WRITE_CODE = 0xC0;
const uint8_t FIRST_OUTPUT = 8;
const uint16_t OFS1_ADDRESS = 0x103;

uint16_t readRegister(uint16_t address) {
  hardware::transfer(READ, address << 7);
  return hardware::transfer(NO_OPERATION, 0);
}

}  // namespace

// OFS1 is written last.
bool dac::hasSpan() { return (readRegister(OFS1_ADDRESS) & 0x3FFF) == AD537X_OFFSET; }

// An offset acts at once, so CLR grounds the outputs meanwhile. They stay there until the next LDAC.
void dac::start() {
  hardware::holdClear(true);
  for (uint8_t output = 0; output < OUTPUTS; output++) stage(output, ZERO_CODE);
  hardware::transfer(WRITE_OFS0, AD537X_OFFSET);
  hardware::transfer(WRITE_OFS1, AD537X_OFFSET);
  hardware::holdClear(false);
  load();
}

void dac::stage(uint8_t output, uint16_t code) { hardware::transfer(WRITE_CODE + FIRST_OUTPUT + output, code); }

void dac::load() { hardware::pulseLdac(); }

uint16_t dac::read(uint8_t output) { return readRegister(FIRST_OUTPUT + output); }

#endif
