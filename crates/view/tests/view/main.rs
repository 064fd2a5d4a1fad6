//! Draws what programs have plotted, and reads the images back.

mod charts;
mod explanations;
#[cfg(feature = "page")]
mod pages;
#[cfg(feature = "png")]
mod pixels;
mod rasters;
mod screens;
mod support;
