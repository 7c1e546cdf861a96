"""The built site: its Sphinx extension, and the Python that runs in a reader's browser.

`runtime.py` builds the files that the site serves. In web/, `chapter.js` and `playground.js` start
a worker, in which `kernel.py` runs the cells and `playground/form.py` reads the form. That kernel
is our own, because JupyterLite's more than doubles the download.

A browser test runs each live chapter, and demands its printed outputs. So what a chapter calls must
work without SciPy, pandas, matplotlib and numba, and with NumPy's default integer of 32 bits. A
cell that lacks a package keeps its printed output: import that package in the cell itself, and
list the cell in tests/book/test_live_chapters.py.

To move a pin, run `npm install --save-exact --package-lock-only NAME@VERSION` in web/, or edit the
requirements.txt there. A new Pyodide may need a new platform in `runtime.py`.
"""
