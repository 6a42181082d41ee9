mod gerstner;
mod lake;
mod particles;
mod pool;
mod snow;
