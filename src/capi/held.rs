//! A run that is kept between calls.
