//! Scores, significance and weight training.

use taiyaku::metrics::{
    Metric, MetricError, RatingError, References, TestSet, paired_bootstrap, rating_sheet, score_rating_sheet,
    tokenize_13a,
};
use taiyaku::tune::{Candidate, Pool, Tuner, gis, log_posterior, tune};

fn test_set(references: &[&[&str]]) -> TestSet<'static> {
    let owned = references.iter().map(|texts| texts.iter().map(|&text| text.to_owned()).collect()).collect();
    TestSet::new(owned, tokenize_13a).unwrap()
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() < tolerance, "found {found}, expected {expected}");
}

#[test]
fn bleu_and_chrf_equal_sacrebleu_with_one_reference_and_with_two() {
    let translations = [
        "The cat sat on the mat, didn't it?",
        "It costs $3.50 (about 1,000 yen)...",
        "Hi",
        "A 5-year-old &amp; his dog ran.",
    ];
    let references = [
        ["The cat is on the mat, isn't it?", "A cat sat on the mat."],
        ["It costs $3.50, about 1,000 yen.", "That is 1,000 yen."],
        ["Hello!", "Hi there"],
        ["A 5-year-old and his dog ran off.", "The boy & his dog ran."],
    ];
    // The figures are sacreBLEU 2.6's.
    for (count, bleu, chrf) in [(1, 36.388_215, 64.763_404), (2, 54.379_034, 68.302_345)] {
        let set = test_set(&references.each_ref().map(|texts| &texts[..count]));
        assert_near(set.measure(Metric::Bleu, &translations).unwrap().score(), bleu, 1e-5);
        assert_near(set.measure(Metric::Chrf, &translations).unwrap().score(), chrf, 1e-5);
    }
}

#[test]
fn error_rates_match_a_count_by_hand() {
    let set = test_set(&[&["a b c d", "d b c a"], &["x y z w"]]);
    let score = |metric| set.measure(metric, &["d b c a", "y x z"]).unwrap().score();
    assert_eq!(score(Metric::Ser), 50.0);
    assert_eq!(score(Metric::Wer), 100.0 * (2.0 + 3.0) / 8.0);
    assert_eq!(score(Metric::Per), 100.0 * 1.0 / 8.0);
    assert_eq!(score(Metric::Mwer), 100.0 * 3.0 / 8.0);
}

#[test]
fn nist_weighs_rare_words_and_halves_at_two_thirds_length() {
    // "a" is worth log2(3/2) bits, "b" log2(3), and "b" after "a" one bit.
    let score = test_set(&[&["a b a"]]).measure(Metric::Nist, &["a b"]).unwrap().score();
    assert_near(score, 0.5 * (f64::midpoint(1.5_f64.log2(), 3_f64.log2()) + 1.0), 1e-9);
}

#[test]
fn empty_output_scores_zero_and_unequal_lengths_are_refused() {
    let set = test_set(&[&["a b"]]);
    for metric in [Metric::Bleu, Metric::Chrf, Metric::Nist] {
        assert_eq!(set.measure(metric, &[""]).unwrap().score(), 0.0);
    }
    assert_eq!(set.measure(Metric::Bleu, &["a", "b"]), Err(MetricError::Unequal { found: 2, expected: 1 }));
}

#[test]
fn the_bootstrap_tells_a_real_gain_from_noise() {
    let set = test_set(&[&["a b c d"][..]; 100]);
    let right_on = |is_right: fn(usize) -> bool| {
        let lines: Vec<_> = (0..100).map(|line| if is_right(line) { "a b c d" } else { "a x c d" }).collect();
        set.measure(Metric::Bleu, &lines).unwrap()
    };
    let baseline = right_on(|line| line < 50);
    let gain = paired_bootstrap(&right_on(|line| line < 70), &baseline).unwrap();
    assert!(gain.is_significant() && gain.interval[0] > 0.0);
    assert!(!paired_bootstrap(&right_on(|line| line > 47), &baseline).unwrap().is_significant());
    assert_eq!(paired_bootstrap(&baseline, &baseline).unwrap().p_value, 1.0);
}

#[test]
fn a_filled_rating_sheet_gives_sser_and_ier() {
    let sheet = rating_sheet([["猫", "=cat", "a \"cat\""], ["犬", "dog", "dog"], ["鳥", "bird", "fish"]]);
    assert!(sheet.contains("\"'=cat\""));
    assert_eq!(score_rating_sheet(&sheet), Err(RatingError::Unfilled));
    let filled = sheet.replacen(",,,", ",0.5,3,2", 1).replacen(",,,", ",0,1,1", 1);
    let ratings = score_rating_sheet(&filled).unwrap();
    assert_eq!((ratings.rated, ratings.unrated, ratings.sser, ratings.ier), (2, 1, Some(25.0), Some(25.0)));
    assert_eq!(score_rating_sheet(&filled.replace(',', ";").replace("0.5", "0,5")), Ok(ratings));
    assert!(matches!(score_rating_sheet(&filled.replace("0.5", "5")), Err(RatingError::BadCell { .. })));
}

/// Lists whose features are a noisy count of errors, the same in another scale, length, noise and a constant.
fn noisy_lists(sentences: usize, candidates: usize) -> (Vec<References>, Vec<Vec<Candidate>>) {
    let mut random = fastrand::Rng::with_seed(1);
    let reference: Vec<_> = (0..10).map(|word| word.to_string()).collect();
    let mut candidate = || {
        let length = random.usize(7..14);
        let word = |word: usize| if random.f32() < 0.3 { "wrong".to_owned() } else { word.to_string() };
        let words: Vec<_> = (0..length).map(word).collect();
        let wrong = words.iter().filter(|&word| word == "wrong").count() as f32;
        let mut noise = || 3.0 * random.f32();
        let features = vec![noise() - wrong, 10.0 * (noise() - wrong), length as f32, noise(), 1.0];
        Candidate { words, features }
    };
    let lists = (0..sentences).map(|_| (0..candidates).map(|_| candidate()).collect()).collect();
    (vec![References::new([&reference]); sentences], lists)
}

const START: [f32; 5] = [0.1, 0.0, -0.5, 1.0, -5.0];

fn noisy_pool() -> Pool {
    let (references, lists) = noisy_lists(100, 20);
    let mut pool = Pool::new(&references, START.len());
    assert_eq!(pool.add(&lists), 2000);
    assert_eq!(pool.add(&lists), 0);
    pool
}

#[test]
fn error_driven_tuners_beat_good_weights_chosen_by_hand_and_get_the_length_right() {
    let pool = noisy_pool();
    let by_hand = pool.bleu(&[1.0, 0.1, 0.3, 0.0, 0.0]).score();
    for tuner in [Tuner::ExpectedBleu, Tuner::Mert] {
        for start in [START, [0.0; 5]] {
            let stats = pool.bleu(&tuner.optimise(&pool, &start));
            assert!(stats.score() > by_hand - 0.5, "{tuner:?}: {} against {by_hand}", stats.score());
            assert_near(stats.length_ratio(), 1.0, 0.03);
        }
    }
}

#[test]
fn gis_climbs_steadily_to_the_optimum_that_lbfgs_finds() {
    let pool = noisy_pool();
    let mut criteria = vec![log_posterior(&pool, &START)];
    let slow = gis(&pool, &START, 1000, |iteration, weights| {
        if iteration <= 20 {
            criteria.push(log_posterior(&pool, weights));
        }
    });
    assert!(criteria.windows(2).all(|pair| pair[1] > pair[0]));
    let fast = Tuner::Lbfgs.optimise(&pool, &START);
    assert_near(log_posterior(&pool, &slow), log_posterior(&pool, &fast), 1e-4);
    slow.iter().zip(&fast).for_each(|(&slow, &fast)| assert_near(slow.into(), fast.into(), 0.01));
}

#[test]
fn tuning_improves_a_decoder_and_gives_the_same_weights_on_any_number_of_threads() {
    let (references, lists) = noisy_lists(100, 60);
    let decode = |weights: &[f32]| {
        let score = |candidate: &Candidate| candidate.features.iter().zip(weights).map(|(a, b)| a * b).sum::<f32>();
        let mut lists = lists.clone();
        for list in &mut lists {
            list.sort_by(|a, b| score(b).total_cmp(&score(a)));
            list.truncate(8);
        }
        lists
    };
    let [one, three] = [1, 3].map(|threads| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            let mut scores = Vec::new();
            let tuned = tune(Tuner::default(), 4, &references, &START, decode, |round| scores.push(round.bleu.score()));
            assert!(tuned.best.bleu.score() > scores[0] + 20.0, "{scores:?}");
            tuned.best.weights
        })
    });
    assert_eq!(one, three);
}

#[test]
fn eval_reads_standard_input_and_names_a_file_of_the_wrong_length() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("ref"), "\u{feff}a b c d\r\ne f g h\r\n").unwrap();
    std::fs::write(folder.path().join("short"), "a b c d\n").unwrap();
    let eval = |arguments: &str| {
        let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_taiyaku"));
        command.current_dir(&folder).args(arguments.split(' ')).write_stdin("a b c d\ne f g x\n").output().unwrap()
    };
    assert_eq!(eval("eval --ref ref --metrics ser,wer").stdout, b"SER   50.00\nWER   12.50\n");
    let refusal = eval("eval --ref ref --baseline short");
    assert!(!refusal.status.success() && String::from_utf8_lossy(&refusal.stderr).contains("short has 1 lines"));
}
