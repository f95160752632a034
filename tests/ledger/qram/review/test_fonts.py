def test_only_characters_that_no_font_has_draw_a_warning(case):
    for name in ("Énergie Газ Ωμέγα", "Dawn 天然 ᐃ"):
        case.append("supply.csv", f"{name},gas,2012-09,2012-09,1,GJ/day,3,CAD/GJ,,")
    (warning,) = (each for each in case.warnings() if "fonts" in each)
    assert 'cannot show 天 (U+5929), 然 (U+7136), ᐃ (U+1403) in "Dawn 天然 ᐃ"' in warning
