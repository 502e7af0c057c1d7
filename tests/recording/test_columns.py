from etcsim.recording import Recording
from etcsim.recording.columns import columns_by_train
from tests.recorder.bench import Bench, railway


def test_each_train_gets_its_own_samples_while_others_come_and_go(tmp_path):
    bench = Bench(railway(), tmp_path)
    bench.train("B", 5000, t_s=0.5).drive(6, 20)
    bench.train("A", 900, t_s=2.5).drive(7, 10)
    bench.finish()
    with Recording(tmp_path) as recording:
        found = columns_by_train(recording, ["train || t_ms"], "true")
        gappy = columns_by_train(recording, [], "(t_ms / 1000 % 2 = 0) = (train = ?)", "A")
        assert columns_by_train(recording, ["speed"], "false") == {}
    times_ms = {"B": range(1000, 7000, 1000), "A": range(3000, 10_000, 1000)}
    assert list(found.items()) == [
        (train, [list(own), [f"{train}{t_ms}" for t_ms in own]]) for train, own in times_ms.items()
    ]
    assert gappy == {"B": [[1000, 3000, 5000]], "A": [[4000, 6000, 8000]]}
