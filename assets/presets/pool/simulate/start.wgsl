// Where the toys begin.

const BALL_START = vec3f(-0.48, 0.04, 0.36);
const MODEL_START = vec3f(0.36, 0.12, 0.02);
