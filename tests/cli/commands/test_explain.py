def test_explain(cli):
    text = cli("explain bch.claim-4.11 --mutants").out
    for expected in (
        "printed      refuted",
        "repaired     proved",
        "def recurrence_up_to_level",
        "level_to_rise_to",
    ):
        assert expected in text
    assert "reconstruction" in cli("explain bk.claim-4.1").out
