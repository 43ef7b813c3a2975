// Bias board for tcda-controller, on an Arduino Uno or Nano. Choose the DAC in settings.h.
// This is the only file that knows the microcontroller: to use another, port it.
#include <Arduino.h>
#include <SPI.h>
#include <avr/eeprom.h>
#include <avr/sleep.h>
#include <avr/wdt.h>

#include "board.h"
#include "hardware.h"

// A bootloader may clear the chip's own reset flags, so the cause of a start is left in memory that a reset keeps.
const uint32_t WAS_RUNNING = 0x52554E21;
const uint32_t WAS_HUNG = 0x48554E47;
static volatile uint32_t lastState __attribute__((section(".noinit")));
static Limits limits __attribute__((section(".noinit")));
static Board board(limits);

// Addresses in the EEPROM.
static uint16_t *const START_COUNT = reinterpret_cast<uint16_t *>(2);
static uint8_t *const ID = reinterpret_cast<uint8_t *>(4);

void hardware::send(uint8_t byte) { Serial.write(byte); }

void hardware::setPermit(bool high) { digitalWrite(PERMIT_PIN, high); }

bool hardware::isInterlockOpen() { return digitalRead(INTERLOCK_PIN) == HIGH; }

// digitalWrite would take longer than the word itself.
static volatile uint8_t *selectPort;
static uint8_t selectBit;

uint16_t hardware::transfer(uint8_t command, uint16_t data) {
  *selectPort &= ~selectBit;
  SPI.transfer(command);
  const uint16_t reply = SPI.transfer16(data);
  *selectPort |= selectBit;
  return reply;
}

void hardware::pulseLdac() {
  digitalWrite(LDAC_PIN, LOW);
  digitalWrite(LDAC_PIN, HIGH);
}

void hardware::holdClear(bool held) { digitalWrite(CLR_PIN, !held); }

void hardware::loadId(uint8_t *id) { eeprom_read_block(id, ID, ID_LENGTH); }

void hardware::storeId(const uint8_t *id) { eeprom_update_block(id, ID, ID_LENGTH); }

// The loop has not run for 125 ms. The watchdog's next timeout resets the chip.
ISR(WDT_vect) {
  hardware::setPermit(false);
  lastState = WAS_HUNG;
  for (;;) {
  }
}

static void startWatchdog() {
  noInterrupts();
  wdt_reset();
  MCUSR = 0;
  WDTCSR = _BV(WDCE) | _BV(WDE);
  WDTCSR = _BV(WDIE) | _BV(WDE) | _BV(WDP1) | _BV(WDP0);
  interrupts();
}

// The level comes before the direction, so that the pin never pulses.
static void startOutput(uint8_t pin, uint8_t level) {
  digitalWrite(pin, level);
  pinMode(pin, OUTPUT);
}

void setup() {
  startWatchdog();
  startOutput(PERMIT_PIN, LOW);
  startOutput(SELECT_PIN, HIGH);
  startOutput(LDAC_PIN, HIGH);
  startOutput(CLR_PIN, HIGH);
  selectPort = portOutputRegister(digitalPinToPort(SELECT_PIN));
  selectBit = digitalPinToBitMask(SELECT_PIN);
  pinMode(INTERLOCK_PIN, INPUT_PULLUP);
  SPI.begin();
  SPI.beginTransaction(SPISettings(4000000, MSBFIRST, dac::SPI_MODE == 0 ? SPI_MODE0 : SPI_MODE1));

  const StartCause cause = lastState == WAS_HUNG ? FIRMWARE_HUNG : lastState == WAS_RUNNING ? RESET_PIN : POWER_ON;
  const uint16_t startCount = eeprom_read_word(START_COUNT) + 1;
  eeprom_update_word(START_COUNT, startCount);
  // A DAC that shares our supply needs this long to wake.
  if (cause == POWER_ON) delay(10);
  board.begin(cause, startCount, micros());
  lastState = WAS_RUNNING;
  Serial.begin(BAUD_RATE);
}

void loop() {
  wdt_reset();
  for (int waiting = Serial.available(); waiting > 0; waiting--) board.receive(Serial.read(), micros());
  board.poll(micros());

  // Idles until the next byte, or the next tick of the millisecond timer.
  noInterrupts();
  if (Serial.available() > 0) {
    interrupts();
    return;
  }
  sleep_enable();
  interrupts();
  sleep_cpu();
}
