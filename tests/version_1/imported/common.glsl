// Part of a fixture of format version 1. Never edit it.

#define KEY_A 65
const float STEP = 0.125;
