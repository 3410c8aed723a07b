from camcad.cli import run

run()
