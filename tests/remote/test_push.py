import base64
import itertools

import pytest

from tapian import Site, TapianError, retrying
from tapian.cli import main
from tests.building import row
from tests.remote.stores import GRAPH, HANG_UP, from_the, held_by, http, push_site, released, silenced, target_at
from tests.sizes import spread

AWKWARD = 'a "quoted" \\u0022 \\\\U0001 } ; DROP ALL # 𠮷 碑'
FOREIGN = "<urn:x:s> <urn:x:p> 1"


def update(store, text):
    http.post(f"{store}/update", data={"update": text}).raise_for_status()


@pytest.fixture
def waits(monkeypatch):
    waited = []
    monkeypatch.setattr(retrying, "time", type("Clock", (), {"sleep": waited.append}))
    return waited


@pytest.mark.parametrize("graph", [GRAPH, None])
@pytest.mark.parametrize("by_update", [False, True])
def test_a_store_holds_each_release_after_a_push(site, publish, store, graph, by_update):
    target = target_at(store, graph=graph, **({"graph_store": None} if by_update else {}))
    for rows in ([row("D", AWKWARD)], [row("D", "禮器碑"), row("E", AWKWARD + "二")], [row("E", "乙瑛碑")]):
        publish(*rows)
        pushed = push_site(site, target)
        assert held_by(store, graph) == released(site)
    assert not pushed.why_whole


def test_a_difference_sends_only_what_changed_even_over_several_releases(site, publish, gate, store):
    push_site(site, target_at(gate.address))
    states = [released(site)]
    for title in ("張遷表頌", "漢張遷碑", "張遷碑陰"):
        publish(row("C", title))
        states.append(released(site))
    assert not (site.folder / "releases/1").exists()
    gate.seen.clear()
    pushed = push_site(site, target_at(gate.address))
    assert pushed.removed == sum(len(old - new) for old, new in itertools.pairwise(states))
    assert pushed.added == sum(len(new - old) for old, new in itertools.pairwise(states))
    assert not any("曹全" in seen.body.decode() + str(seen.form) for seen in gate.seen)
    assert held_by(store) == states[-1]


def test_a_second_push_writes_nothing(site, gate):
    push_site(site, target_at(gate.address))
    gate.seen.clear()
    push_site(site, target_at(gate.address))
    assert {seen.path for seen in gate.seen} == {"/query"}


def prune(site, publish):
    for number in range(4):
        publish(row(f"P{number}", f"造像記{number}"))


def rebuild(site, publish):
    publish(row("C", "張遷表頌"))
    site.rebuild()


def move(site, _):
    settings = site.folder / "tapian.toml"
    settings.write_text(settings.read_text().replace("localhost:8000", "example.org"))
    Site(site.folder).rebuild(yes=True)


def restore(site, publish):
    """An earlier catalogue comes back, and makes another release 2."""
    (site.folder / "backup").replace(site.folder / "catalogue.sqlite")
    (site.folder / "releases").rename(site.folder / "lost")
    site.rebuild()


@pytest.mark.parametrize("event", [prune, rebuild, move, restore])
def test_the_whole_release_goes_when_no_differences_lead_to_it(site, publish, store, event):
    (site.folder / "backup").write_bytes((site.folder / "catalogue.sqlite").read_bytes())
    publish(row("D", "禮器碑"))
    push_site(site, target_at(store))
    event(site, publish)
    assert "no differences" in push_site(site, target_at(store)).why_whole
    assert held_by(store) == released(site)


def test_a_rollback_goes_as_a_difference(site, publish, store):
    publish(row("C", "張遷表頌"), row("D", "禮器碑"))
    push_site(site, target_at(store))
    site.rollback()
    assert not push_site(site, target_at(store)).why_whole
    assert held_by(store) == released(site)


@pytest.mark.parametrize(
    "meddling",
    [
        f"DROP GRAPH <{GRAPH}>",
        f"INSERT DATA {{ GRAPH <{GRAPH}> {{ {FOREIGN} }} }}",
        f"DELETE WHERE {{ GRAPH <{GRAPH}> {{ ?s <http://purl.org/dc/terms/title> ?o }} }}",
        f'INSERT DATA {{ GRAPH <urn:tapian:push> {{ <{GRAPH}> <urn:tapian:state> "scribble" }} }}',
        "DROP ALL",
    ],
)
def test_a_graph_that_is_not_as_it_was_left_is_filled_afresh(site, publish, store, meddling):
    push_site(site, target_at(store))
    update(store, meddling)
    publish(row("D", "禮器碑"))
    assert push_site(site, target_at(store)).why_whole
    assert held_by(store) == released(site)


def test_anothers_statements_are_replaced_only_on_request_and_only_in_the_named_graph(site, store):
    update(store, f"INSERT DATA {{ {FOREIGN} GRAPH <{GRAPH}> {{ {FOREIGN} }} GRAPH <urn:x:g> {{ {FOREIGN} }} }}")
    with pytest.raises(TapianError, match="--full"):
        push_site(site, target_at(store))
    assert len(held_by(store)) == 1
    push_site(site, target_at(store), full=True)
    assert held_by(store) == released(site)
    assert len(held_by(store, None)) == len(held_by(store, "urn:x:g")) == 1


@pytest.mark.parametrize("moment", ["before", "after"])
@pytest.mark.parametrize("differences", [False, True])
@pytest.mark.slow
def test_a_push_that_breaks_at_any_request_goes_on_from_there(site, publish, gate, store, moment, differences):
    chunk = 12 if differences else 45
    if differences:
        push_site(site, target_at(store))
    start = http.get(f"{store}/store", headers={"Accept": "application/n-quads"}).content
    publish(row("C", "張遷表頌"))
    publish(row("D", "禮器碑"))
    wanted = released(site)

    def attempt(fault):
        update(store, "DROP ALL")
        http.post(f"{store}/store", content=start, headers={"Content-Type": "application/n-quads"}).raise_for_status()
        gate.seen.clear()
        setattr(gate, moment, fault)
        return push_site(site, target_at(gate.address, chunk=chunk))

    unbroken = attempt(lambda _: None)
    writes = [seen for seen in gate.seen if seen.path != "/query"]
    assert sum(seen.is_data for seen in writes) > 3
    for number in spread(range(1, len(writes) + 1), 5):
        with pytest.raises(TapianError):
            attempt(from_the(number, HANG_UP, lambda seen: seen.path != "/query"))
        pushed = push_site(site, target_at(store, chunk=chunk))
        assert held_by(store) == wanted
        chunks_left = sum(seen.is_data for seen in writes[number - 1 :])
        assert pushed.added + pushed.removed <= min((chunks_left + 1) * chunk, unbroken.added + unbroken.removed)


def test_a_broken_push_is_finished_before_a_later_release_follows(site, publish, gate, store):
    gate.after = from_the(4, HANG_UP, lambda seen: seen.is_data)
    with pytest.raises(TapianError):
        push_site(site, target_at(gate.address, chunk=20))
    publish(row("A", "多寶佛塔感應碑"))
    pushed = push_site(site, target_at(store, chunk=7))
    assert (pushed.resumed, pushed.why_whole) == (True, "")
    assert held_by(store) == released(site)


def test_no_request_holds_more_than_a_chunk(site, gate):
    push_site(site, target_at(gate.address, chunk=25))
    sizes = [seen.body.count(b"\n") for seen in gate.seen if seen.path.startswith("/store")]
    assert max(sizes) == 25
    assert sum(sizes) == len(released(site))


def test_passing_faults_are_retried_after_growing_waits_or_as_the_store_asks(site, gate, store, waits):
    faults = [HANG_UP, (502, {}, b""), (503, {"Retry-After": "7"}, b"")]
    gate.after = lambda seen: faults.pop(0) if seen.path.startswith("/store") and faults else None
    push_site(site, target_at(gate.address, retries=3))
    assert waits == [1, 2, 7]
    assert held_by(store) == released(site)


def test_a_store_that_stays_silent_is_given_up(site, gate, waits):
    with silenced(gate), pytest.raises(TapianError, match=r"no answer in 0\.1 s"):
        push_site(site, target_at(gate.address, timeout_s=0.1, retries=1))
    assert waits == [1]


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        ((413, {}, b""), "smaller --chunk"),
        ((307, {"Location": "/elsewhere"}, b""), "redirects are not followed"),
        ((400, {}, b"bad\n\x1b[2Jsyntax"), r"400 Bad Request: bad \[2Jsyntax"),
        ((200, {}, b"<html>Welcome</html>"), "no SPARQL result"),
    ],
)
def test_a_refusal_is_explained_and_not_repeated(site, gate, waits, answer, message):
    gate.before = lambda _: answer
    with pytest.raises(TapianError, match=message):
        push_site(site, target_at(gate.address, retries=3))
    assert len(gate.seen) == 1


def test_a_store_may_refuse_a_post_to_a_graph_that_it_lacks(site, gate, store):
    def refuse(seen):  # Graph Store Protocol, section 5.5
        lacking = seen.path.startswith("/store") and http.get(store + seen.path).status_code == 404
        return (404, {}, b"") if lacking else None

    gate.before = refuse
    push_site(site, target_at(gate.address))
    assert len(gate.seen) - len(gate.statuses) == 1  # refused once
    assert held_by(store) == released(site)


def test_a_wrong_graph_store_address_is_an_error_and_the_right_one_goes_on(site, store):
    with pytest.raises(TapianError, match="/nowhere: 404 Not Found"):
        push_site(site, target_at(store, graph_store=f"{store}/nowhere"))
    push_site(site, target_at(store))
    assert held_by(store) == released(site)


def test_a_store_that_loses_statements_is_an_error(site, gate):
    gate.before = lambda seen: (204, {}, b"") if seen.path.startswith("/store") else None
    with pytest.raises(TapianError, match="holds 0 statements, though"):
        push_site(site, target_at(gate.address))


def test_of_two_pushes_at_once_the_overtaken_one_stops(site, gate, store):
    def overtake(seen):
        if seen.path.startswith("/store"):
            push_site(site, target_at(store))

    gate.after = overtake
    with pytest.raises(TapianError, match="another under way"):
        push_site(site, target_at(gate.address, chunk=20))
    assert held_by(store) == released(site)


@pytest.mark.parametrize(
    ("secrets", "header"),
    [
        ({"USER": "Aladdin", "PASSWORD": "open sesame"}, "Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ=="),  # RFC 7617
        ({"TOKEN": "mF_9.B5f-4.1JqM"}, "Bearer mF_9.B5f-4.1JqM"),  # RFC 6750
    ],
)
def test_secrets_come_from_the_environment(site, gate, store, monkeypatch, secrets, header):
    challenge = (401, {"WWW-Authenticate": f'{header.split()[0]} realm="store"'}, b"")
    gate.before = lambda seen: None if seen.headers.get("authorization") == header else challenge
    with pytest.raises(TapianError, match=r"401 .*TAPIAN_PUSH_USER"):
        push_site(site, target_at(gate.address))
    for name, value in secrets.items():
        monkeypatch.setenv(f"TAPIAN_PUSH_{name}", value)
    push_site(site, target_at(gate.address))
    assert held_by(store) == released(site)


def test_a_store_that_asks_for_digest_is_never_sent_the_password(site, gate, monkeypatch):
    monkeypatch.setenv("TAPIAN_PUSH_USER", "Mufasa")
    monkeypatch.setenv("TAPIAN_PUSH_PASSWORD", "Circle of Life")
    gate.before = lambda _: (401, {"WWW-Authenticate": 'Digest realm="store", nonce="1", qop="auth"'}, b"")
    with pytest.raises(TapianError, match="401"):
        push_site(site, target_at(gate.address))
    assert [seen.headers.get("authorization", "")[:6] for seen in gate.seen] == ["", "Digest"]


def test_no_message_holds_a_secret(site, gate, monkeypatch, capsys):
    monkeypatch.setenv("TAPIAN_PUSH_USER", "me")
    monkeypatch.setenv("TAPIAN_PUSH_PASSWORD", "sesame")
    gate.before = lambda _: (400, {}, b"I saw sesame and " + base64.b64encode(b"me:sesame"))
    for address in (f"{gate.address}/query?key=sesame", gate.address.replace("//", "//me:sesame@")):
        assert main(["push", address, "--site", str(site.folder)]) == 2
    messages = capsys.readouterr().err
    assert "I saw *** and ***" in messages
    assert "belong in the environment" in messages
    assert "sesame" not in messages


def test_the_command_says_what_it_sent(site, publish, store, capsys):
    command = ["push", f"{store}/query", "--update", f"{store}/update", "--site", str(site.folder)]
    before = released(site)
    assert main(command) == 0
    publish(row("C", "張遷表頌"))
    after = released(site)
    assert main(command) == main(command) == 0
    assert capsys.readouterr().err.splitlines()[::2] == [
        "Sent the whole release (the first push).",
        f"Removed {len(before - after)} statements and added {len(after - before)}.",
        "Nothing to send.",
    ]
