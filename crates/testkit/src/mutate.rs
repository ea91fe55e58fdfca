//! Damaged copies of texts, for the tests of readers.

use std::ops::Range;

use fastrand::Rng;

/// `count` texts, always the same. Each is one of `samples` after a few short stretches have been
/// replaced by stretches of others. Either stretch may be empty.
pub fn mutations(samples: &[impl AsRef<str>], count: u64) -> impl Iterator<Item = String> {
    let samples: Vec<Vec<char>> =
        samples.iter().map(|sample| sample.as_ref().chars().collect()).collect();
    (0..count).map(move |seed| {
        let mut random = Rng::with_seed(seed);
        let mut text = samples[random.usize(..samples.len())].clone();
        for _ in 0..random.usize(1..4) {
            let donor = &samples[random.usize(..samples.len())];
            let graft = &donor[stretch(&mut random, donor.len())];
            text.splice(stretch(&mut random, text.len()), graft.iter().copied());
        }
        text.into_iter().collect()
    })
}

fn stretch(random: &mut Rng, length: usize) -> Range<usize> {
    let start = random.usize(..=length);
    start..length.min(start + random.usize(..4))
}
