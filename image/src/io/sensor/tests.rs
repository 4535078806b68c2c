use super::Sensor;

/// Holds a sensor to rows of a published table, to within `rounding`, and to the way back from each.
fn check(sensor: Option<Sensor>, rounding: f64, rows: &[(i32, f64)]) {
    let sensor = sensor.expect("a standard sensor");
    for &(celsius, signal) in rows {
        let computed = sensor.signal(celsius.into());
        assert!((computed - signal).abs() <= rounding, "{sensor:?} gives {computed} at {celsius} °C, not {signal}");
    }
    let (low, high) = sensor.span();
    for celsius in (low as i32..=high as i32).map(f64::from) {
        let back = sensor.celsius(sensor.signal(celsius));
        assert!((back - celsius).abs() < 1e-3, "{sensor:?} reads {back} at {celsius} °C");
    }
}

#[test]
fn thermocouples_follow_the_its_90_tables() {
    let check = |name, rows| check(Sensor::thermocouple(name), 0.0005, rows);
    check("R", &[(-50, -0.226), (20, 0.111), (400, 3.408), (1000, 10.506), (1200, 13.228), (1700, 20.222)]);
    check("S", &[(-50, -0.236), (20, 0.113), (400, 3.259), (1000, 9.587), (1200, 11.951), (1700, 17.947)]);
    check("B", &[(20, -0.003), (300, 0.431), (1000, 4.834), (1700, 12.433)]);
    check("J", &[(-200, -7.89), (20, 1.019), (400, 21.848), (1000, 57.953), (1200, 69.553)]);
    check("T", &[(-200, -5.603), (-50, -1.819), (20, 0.79), (400, 20.872)]);
    check("E", &[(-200, -8.825), (-50, -2.787), (20, 1.192), (400, 28.946), (1000, 76.373)]);
    check("K", &[(-200, -5.891), (-50, -1.889), (20, 0.798), (100, 4.096), (300, 12.209), (1200, 48.838)]);
    check("N", &[(-200, -3.99), (-50, -1.269), (20, 0.525), (400, 12.974), (1200, 43.846)]);
}

#[test]
fn thermocouples_follow_the_gost_tables() {
    check(Sensor::thermocouple("L"), 0.0005, &[(-200, -9.488), (-100, -5.641), (100, 6.862), (800, 66.466)]);
    // This table is IEC's, whose fit of the same alloy differs by up to 2 µV.
    check(Sensor::thermocouple("A-1"), 0.002, &[(100, 1.337), (500, 7.908), (1000, 16.127), (1400, 21.977)]);
    check(Sensor::thermocouple("A-2"), 0.0005, &[(0, 0.0), (1800, 27.232)]);
    check(Sensor::thermocouple("A-3"), 0.0005, &[(0, 0.0), (1800, 26.773)]);
}

#[test]
fn resistance_thermometers_follow_their_tables() {
    let pt100 = [(-200, 18.52), (-100, 60.26), (0, 100.0), (100, 138.51), (200, 175.86)];
    check(Sensor::rtd("Pt", "0.00385", 100.0), 0.005, &pt100);
    check(Sensor::rtd("Cu", "0.00426", 50.0), 0.005, &[(0, 50.0), (100, 71.3)]);
    // This table is of an earlier edition, which differs by a few hundredths of an ohm.
    check(Sensor::rtd("Cu", "0.00428", 100.0), 0.08, &[(-100, 56.61), (-50, 78.48), (100, 142.8), (200, 185.583)]);
    // A coefficient is, by its definition, the mean rise for each degree from 0 to 100 °C.
    check(Sensor::rtd("Pt", "0.00391", 100.0), 0.05, &[(0, 100.0), (100, 139.1)]);
    check(Sensor::rtd("Ni", "0.00617", 100.0), 0.05, &[(0, 100.0), (100, 161.7)]);
    assert_eq!(Sensor::rtd("Ni", "0.00385", 100.0), None);
}
