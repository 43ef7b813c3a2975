// What you may need to change for your board. docs/bench/bias-board.md has the wiring.
#pragma once

#define DAC_AD5370 1
#define DAC_AD5372 2
#define DAC_LTC2688 3

#ifndef DAC_MODEL
#define DAC_MODEL DAC_LTC2688
#endif

// The default span and offset differ from the chips' own at power-up, which is how a lost DAC supply is seen.
// 0: 0 to 5 V, 1: 0 to 10 V, 2: +-5 V, 3: +-10 V, 4: +-15 V. With the internal reference.
#ifndef LTC2688_SPAN
#define LTC2688_SPAN 1
#endif

// The span is four times the reference, and 0 V is at code 4 x offset. These give +-10 V.
#define AD537X_REFERENCE_MV 5000
#define AD537X_OFFSET 0x2000

#define BAUD_RATE 115200

#define INTERLOCK_PIN 2
#define PERMIT_PIN 7
#define CLR_PIN 8
#define LDAC_PIN 9
#define SELECT_PIN 10
