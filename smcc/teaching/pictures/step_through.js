for (const root of document.querySelectorAll(".smcc-steps:not([data-ready])")) {
  root.dataset.ready = "";
  const frames = JSON.parse(root.dataset.frames);
  const slider = root.querySelector("input");
  const button = root.querySelector("button");
  let timer = null;

  const draw = () => {
    const [line, states, ...texts] = frames[slider.value];
    root.querySelectorAll("li").forEach((li, i) => li.setAttribute("aria-current", i === line));
    root.querySelectorAll("[data-state]").forEach((node, i) => (node.dataset.state = states[i]));
    root.querySelectorAll("[data-cell]").forEach((cell, i) => (cell.textContent = texts[i]));
  };
  const pause = () => {
    clearInterval(timer);
    timer = null;
    button.textContent = "Play";
  };
  const advance = () => {
    slider.stepUp();
    draw();
    if (slider.value === slider.max) pause();
  };

  button.onclick = () => {
    if (timer) return pause();
    if (slider.value === slider.max) slider.value = 0;
    button.textContent = "Pause";
    timer = setInterval(advance, 1400);
    advance();
  };
  slider.oninput = () => {
    pause();
    draw();
  };
  const controls = root.querySelector(".controls");
  controls.onkeydown = (event) => event.stopPropagation(); // or JupyterLab takes the keys
  controls.hidden = false;
  draw();
}
