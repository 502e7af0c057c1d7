"""Shaping and unshaping (SUBSET-036 4.3)."""

import json
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from etcsim.eurobalise import conditions, shape, shapings, unshape
from etcsim.eurobalise.formats import LONG, SHORT
from etcsim.eurobalise.receiver import receive
from etcsim.eurobalise.words import WORDS
from etcsim.language import DecodeError, EncodeError
from tests.language.bits import packet, reference_rows, telegram

FORMS = pytest.mark.parametrize("form", [LONG, SHORT], ids=["long", "short"])


def as_bytes(bits):
    return int(bits + "0" * (-len(bits) % 8), 2).to_bytes((len(bits) + 7) // 8)


def a_pair(form, seed=1):
    """User bits, and their telegram as a string of 0 and 1."""
    user = as_bytes(f"{Random(seed).getrandbits(form.user_bits):0{form.user_bits}b}")
    data = shape(user).data
    return user, f"{int.from_bytes(data):0{len(data) * 8}b}"[: form.bits]


def inverted(bits):
    return bits.translate(str.maketrans("01", "10"))


@pytest.fixture(scope="module")
def all_ones(reference):
    listed = json.loads((reference / "bits" / "shaped-all-ones.json").read_text())
    return bytes.fromhex(listed["user_hex"]), [tuple(each) for each in listed["valid_sb_esb"]]


def test_the_words_add_up_as_annex_b2_says():
    assert (len(WORDS), sum(WORDS[:512]), sum(WORDS)) == (1024, 267528, 1048064)


def test_the_words_are_those_of_annex_b2(spec):
    rows = (spec / "subset036-annexB2-words.tsv").read_text().splitlines()[1:]
    assert list(WORDS) == [int(row.split()[1], 8) for row in rows]


def test_reference_pairs_unshape_and_shape_to_the_same_bits(reference):
    rows = [row for row in reference_rows(reference, "shaped.jsonl") if row["well_formed"]]
    assert len(rows) == 218
    for row in rows:
        user, found = bytes.fromhex(row["user_hex"]), unshape(row["data"])
        assert (found.data, found.bits) == (user, row["user_bits"]), row["id"]
        assert (found.sb, found.esb, found.start) == (row["sb"], row["esb"], 0)
        assert shape(user, sb=row["sb"], esb=row["esb"]).data == row["data"], row["id"]


def test_malformed_reference_telegrams_are_refused_for_their_defects(reference):
    rows = [row for row in reference_rows(reference, "shaped.jsonl") if not row["well_formed"]]
    assert len(rows) == 3
    for row in rows:
        with pytest.raises(DecodeError) as caught:
            unshape(row["data"])
        assert all(defect in str(caught.value) for defect in row["defects"])


def test_the_first_choice_for_all_ones_is_the_first_listed(all_ones):
    user, listed = all_ones
    assert (shape(user).sb, shape(user).esb) == listed[0]
    with pytest.raises(EncodeError, match=r"sb 18 and esb 708 make no valid telegram: .*alphabet"):
        shape(user, sb=18, esb=708)


@pytest.mark.slow
def test_the_choices_for_all_ones_are_the_474_listed(all_ones):
    user, listed = all_ones
    assert [(each.sb, each.esb) for each in shapings(user)] == sorted(listed)
    assert len(listed) == 474


@FORMS
def test_a_telegram_may_begin_anywhere_and_be_inverted(form):
    """4.3.1.1, A1.2.1"""
    user, bits = a_pair(form)
    for missed in (1, 10, 11, 110, form.bits // 2, form.bits - 1):
        for flip in (str, inverted):
            rotated = flip(bits[missed:] + bits[:missed])
            for received in (rotated, rotated * 2, rotated * 3):
                found = unshape(as_bytes(received))
                assert (found.data, found.inverted) == (user, flip is inverted)
                assert found.start == form.bits - missed


@FORMS
def test_the_receiver_needs_its_extra_bits_without_an_error(form):
    """4.3.4.4"""
    user, bits = a_pair(form)
    needed = form.bits + {LONG: 77, SHORT: 121}[form]
    stream = (bits * 3)[50:]
    assert receive(int(stream[:needed], 2), needed).data == user
    assert receive(int(stream[: needed - 1], 2), needed - 1) is None
    for bit in range(0, needed, 37):
        assert receive(int(stream[:needed], 2) ^ 1 << bit, needed) is None


def test_a_telegram_is_found_after_noise_and_after_a_switch():
    """4.3.3. Late in a passage it must come twice (4.3.4.1 step 1)."""
    (_, old), (user, new) = a_pair(SHORT, 2), a_pair(LONG, 3)
    noise = f"{Random(1).getrandbits(8000):08000b}"
    assert unshape(as_bytes(noise[:999] + old[:300] + "1" * 100 + new + new[:90])).data == user
    assert unshape(as_bytes(noise + new * 2)).data == user
    with pytest.raises(DecodeError, match="there is none"):
        unshape(as_bytes(noise + new + new[:900]))


def test_other_control_bits_are_an_unknown_format():
    """4.3.4.2"""
    head = int(a_pair(SHORT)[1], 2) >> 110 << 110 | 0b010 << 107
    heads = (head | choice << 85 for choice in range(0b1001 << 18, 1 << 22))
    candidates = (each | SHORT.check_bits(each) for each in heads)
    telegram = next(each for each in candidates if not conditions.alphabet(each, SHORT))
    with pytest.raises(DecodeError, match="unknown telegram format"):
        receive(telegram << 341 | telegram, 682)


@pytest.mark.parametrize("slip", range(-3, 4))
def test_aperiodicity(slip):
    """4.3.2.5.4: two words, and their near copy 341 bits and a slip later, around the end."""
    bits = a_pair(LONG)[1]
    for start in (110, 1012):
        for errors in range(4):
            copied = list(bits)
            for index in range(22):
                bit = bits[(start + index) % 1023]
                wrong = index in (0, 11, 21)[:errors]
                copied[(start + 341 + slip + index) % 1023] = inverted(bit) if wrong else bit
            breach = conditions.aperiodicity(int("".join(copied), 2), LONG)
            assert (breach and breach.bit) == (start if errors < (2 if slip else 3) else None)


@FORMS
@pytest.mark.parametrize("factor", [2, 4, 8, 16])
def test_under_sampling(form, factor):
    """4.3.2.5.5: bits that give a valid telegram when under-sampled."""
    valid = int(a_pair(form)[1], 2)
    spread = sum((valid >> j & 1) << j * factor % form.bits for j in range(form.bits))
    assert conditions.under_sampling(valid, form) is None
    assert f"one bit in {factor} " in str(conditions.under_sampling(spread, form))


@pytest.mark.parametrize(
    ("form", "offset", "most"), [(LONG, 1, 2), (LONG, 10, 2), (LONG, 5, 10), (SHORT, 5, 6)]
)
def test_off_synch_parsing(form, offset, most):
    """4.3.2.5.3: a run of valid words among zeros, around the end."""

    def with_run(length):
        words = int("".join(f"{WORDS[100 + 70 * n]:011b}" for n in range(length)), 2)
        return form.rotated(words, -11 - offset)

    assert conditions.off_synch_parsing(with_run(most + 1), form)
    breach = conditions.off_synch_parsing(with_run(most), form)
    assert breach is None or breach.bit % 11 != offset


@given(st.binary(max_size=400) | st.binary(min_size=43, max_size=43) | st.just(bytes(10**5)))
def test_arbitrary_bits_hold_no_telegram(data):
    with pytest.raises(DecodeError):
        unshape(data)


def test_the_commands_shape_and_unshape(etcsim):
    _, digits, _ = etcsim("shape", "0xA0 00 7f")
    assert etcsim("unshape", "-", stdin=digits) == (0, "A0007F".ljust(207, "F") + "C\n", "")
    shaped = json.loads(etcsim("shape", "F" * 52 + "C", "--json")[1])
    choice = ("--sb", shaped["sb"], "--esb", shaped["esb"])
    assert shaped["bits"] == 341
    assert etcsim("shape", "--short", "FF", *choice)[1] == shaped["hex"] + "\n"
    code, out, err = etcsim("unshape", f"{int(shaped['hex'], 16) ^ (1 << 344) - 1:086X}")
    assert (code, out) == (0, "F" * 52 + "C0\n") and "inversion bit set" in err


def test_27_bytes_are_not_cut_short_where_packet_255_reaches_past_bit_210(etcsim):
    user = telegram(packet(44, (1, 9), (0, 124))).hex()
    assert len(user) == 54
    assert json.loads(etcsim("shape", user, "--json")[1])["bits"] == 1023
    assert etcsim("shape", user, "--short") == (2, "", "the telegram takes more than 210 bits\n")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("shape", "FF" * 105), "there are 840 user bits, but a long telegram holds 830"),
        (("shape", "--short", "FF" * 28), "a short telegram holds 210"),
        (("shape", "FF", "--sb", 4096), "sb cannot be 4096"),
        (("shape", "FF", "--sb", 0), "no valid long telegram with sb 0"),
        (("unshape", "FF" * 128), "check bits"),
        (("unshape", "A0" * 104), "there is none in these 832 bits"),
    ],
    ids=range(6),
)
def test_the_commands_refuse_bad_input(etcsim, arguments, cause):
    code, out, err = etcsim(*arguments)
    assert (code, out) == (2, "") and cause in err
