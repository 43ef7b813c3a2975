// Analog Devices LTC2688.
#include "dac.h"
#include "hardware.h"

#if DAC_MODEL == DAC_LTC2688

namespace {

const uint8_t CODE = 0x00;
const uint8_t SETTING = 0x10;
const uint8_t UPDATE_ALL = 0x7C;
const uint8_t READ = 0x80;
const uint8_t NO_OPERATION = 0xFF;

uint16_t readRegister(uint8_t address) {
  hardware::transfer(READ | address, 0);
  return hardware::transfer(NO_OPERATION, 0);
}

}  // namespace

// The last output's span is written last.
bool dac::hasSpan() { return readRegister(SETTING + OUTPUTS - 1) == LTC2688_SPAN; }

void dac::start() {
  for (uint8_t output = 0; output < OUTPUTS; output++) {
    stage(output, ZERO_CODE);
    hardware::transfer(SETTING + output, LTC2688_SPAN);
  }
  load();
}

void dac::stage(uint8_t output, uint16_t code) { hardware::transfer(CODE + output, code); }

// The software form of LDAC.
void dac::load() { hardware::transfer(UPDATE_ALL, 0); }

uint16_t dac::read(uint8_t output) { return readRegister(CODE + output); }

#endif
