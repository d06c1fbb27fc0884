import re
import shutil

import blockshop as bs


def test_the_examples_print_what_their_comments_say(root, tmp_path, monkeypatch, capsys):
    shutil.copytree(root / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    solve, results = bs.solve, []

    def solve_and_verify(shop, **options):
        results.append(result := solve(shop, **options))
        if result.status != "infeasible":
            assert bs.verify(shop, result, swaps=result.swaps, objective=result.objective) == result.value
        return result

    monkeypatch.setattr(bs, "solve", solve_and_verify)
    page = (root / "docs/python.md").read_text()
    code = "".join(re.findall(r"^```python\n(.*?)^```", page, re.MULTILINE | re.DOTALL))
    exec(code, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"^print\(.*  # (.*)", code, re.MULTILINE)
    assert len(results) == code.count("blockshop.solve(") > 0
