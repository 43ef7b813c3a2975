// A DAC of 16-bit outputs: volts = SPAN_MV / 1000 x (code - ZERO_CODE) / 65536.
#pragma once

#include <stdint.h>

#include "settings.h"

namespace dac {

#if DAC_MODEL == DAC_LTC2688
static_assert(LTC2688_SPAN >= 0 && LTC2688_SPAN <= 4, "LTC2688_SPAN runs from 0 to 4");
const uint8_t OUTPUTS = 16;
const uint8_t SPI_MODE = 0;
const uint16_t SPAN_MV = LTC2688_SPAN == 0 ? 5000 : LTC2688_SPAN <= 2 ? 10000 : LTC2688_SPAN == 3 ? 20000 : 30000;
const uint16_t ZERO_CODE = LTC2688_SPAN <= 1 ? 0 : 0x8000;
#elif DAC_MODEL == DAC_AD5370 || DAC_MODEL == DAC_AD5372
static_assert(AD537X_OFFSET >= 0 && AD537X_OFFSET <= 0x3FFF, "AD537X_OFFSET has 14 bits");
const uint8_t OUTPUTS = DAC_MODEL == DAC_AD5370 ? 40 : 32;
const uint8_t SPI_MODE = 1;
const uint16_t SPAN_MV = 4U * AD537X_REFERENCE_MV;
const uint16_t ZERO_CODE = 4U * AD537X_OFFSET;
#else
#error "DAC_MODEL in settings.h names no DAC"
#endif

// Whether the chip answers, and has our span. It loses the span with its supply, and codes then mean other volts.
bool hasSpan();
// Sets the span, with every output at 0 V throughout.
void start();
// No output moves until `load`.
void stage(uint8_t output, uint16_t code);
void load();
// The chip's register, which is no measurement.
uint16_t read(uint8_t output);

}  // namespace dac
