// All that the other files ask of the microcontroller. bias_board.ino provides it.
#pragma once

#include <stdint.h>

namespace hardware {

const uint8_t ID_LENGTH = 8;

void send(uint8_t byte);
void setPermit(bool high);
bool isInterlockOpen();

// One 24-bit SPI word, with the DAC selected for just that word. Gives the last 16 bits that came back.
uint16_t transfer(uint8_t command, uint16_t data);
void pulseLdac();
void holdClear(bool held);

// The id outlasts a loss of power. Its first byte is 0xFF until one is stored.
void loadId(uint8_t *id);
void storeId(const uint8_t *id);

}  // namespace hardware
