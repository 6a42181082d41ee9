// What glisten supplies to every GLSL shader. These need no declaration.

/// The size of this pass's output in pixels, and 1.
uniform vec3 iResolution;
/// In seconds.
uniform float iTime;
/// An old name for `iTime`.
uniform float iGlobalTime;
/// Seconds since the last frame.
uniform float iTimeDelta;
/// Frames a second.
uniform float iFrameRate;
/// Frames since the start or the last reset.
uniform int iFrame;
/// In pixels: where the pointer last was with its button held, and where the button went down.
/// `z` is positive while it is held, and `w` in the frame of the click.
uniform vec4 iMouse;
/// The year, the month from 0, the day, and seconds since midnight.
uniform vec4 iDate;
/// Always 44100.
uniform float iSampleRate;
/// The time of each channel, which is `iTime`.
uniform float iChannelTime[4];
/// The size of each channel's texture.
uniform vec3 iChannelResolution[4];
/// What the pass's `inputs` bind to it, or else the resource of this name, or else zeros.
uniform sampler2D iChannel0;
/// What the pass's `inputs` bind to it, or else the resource of this name, or else zeros.
uniform sampler2D iChannel1;
/// What the pass's `inputs` bind to it, or else the resource of this name, or else zeros.
uniform sampler2D iChannel2;
/// What the pass's `inputs` bind to it, or else the resource of this name, or else zeros.
uniform sampler2D iChannel3;

/// The size of this pass's output, in pixels.
uniform vec2 u_resolution;
/// In seconds.
uniform float u_time;
/// Seconds since the last frame.
uniform float u_delta;
/// Frames since the start or the last reset.
uniform int u_frame;
/// The pointer, in pixels from the bottom left.
uniform vec2 u_mouse;
/// The year, the month from 0, the day, and seconds since midnight.
uniform vec4 u_date;
/// From (0, 0) at the bottom left to (1, 1).
in vec2 v_texcoord;

/// The time rounded down, which stays exact for years.
int iSeconds;
/// The time less `iSeconds`, from 0 up to 1.
float iFraction;
/// How far through its turn something is that turns `hertz` times a second, from 0 up to 1.
float iCycle(float hertz);
/// The time in seconds, starting again from 0 after each `period`.
float iWrappedTime(float period);

/// The pixel's centre, in pixels from the bottom left.
in vec4 gl_FragCoord;
/// The colour that `main` gives the pixel.
out vec4 gl_FragColor;
