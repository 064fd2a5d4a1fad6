//! Pixels as a PNG file. Only one kind is ever written, and a general encoder would take four times
//! as long to build as the compressor alone.

use miniz_oxide::deflate::core::{CompressorOxide, TDEFLFlush, compress_to_output};

use crate::drawing::Colour;
use crate::options::Size;

const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1A\n";
/// Eight bits each of red, green and blue; the usual compression and filters; not interlaced.
const KIND: [u8; 5] = [8, 2, 0, 0, 0];
/// The filter that stores each row as its difference from the row above.
const UP: u8 = 2;

pub(super) fn encode(image: &[Colour], size: Size, mut progress: impl FnMut(f32)) -> Vec<u8> {
    let mut file = SIGNATURE.to_vec();
    let header = [&size.width().to_be_bytes()[..], &size.height().to_be_bytes(), &KIND].concat();
    add_chunk(b"IHDR", &header, &mut file);

    let (width, height) = (size.width() as usize, size.height() as usize);
    let mut compressor = CompressorOxide::default();
    let mut above = &vec![0; width * size_of::<Colour>()][..];
    for (row, count) in image.chunks(width).map(<[Colour]>::as_flattened).zip(1..) {
        let changes = row.iter().zip(above).map(|(byte, above)| byte.wrapping_sub(*above));
        let filtered: Vec<u8> = [UP].into_iter().chain(changes).collect();
        let flush = if count == height { TDEFLFlush::Finish } else { TDEFLFlush::None };
        // It can fail only if its output is refused.
        compress_to_output(&mut compressor, &filtered, flush, |compressed| {
            add_chunk(b"IDAT", compressed, &mut file);
            true
        });
        above = row;
        progress(count as f32 / height as f32);
    }
    add_chunk(b"IEND", &[], &mut file);
    file
}

fn add_chunk(name: &[u8; 4], data: &[u8], file: &mut Vec<u8>) {
    file.extend((data.len() as u32).to_be_bytes());
    let start = file.len();
    file.extend(name.iter().chain(data));
    file.extend(crc32fast::hash(&file[start..]).to_be_bytes());
}
