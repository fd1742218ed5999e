// Opens one live value in the viewer. Afterwards it prints the longest stall of the event loop
// since SIGUSR2, and the time of the baseline for that value.
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { inspect } = require('node:util');

const COUNT = 60_000;

class Plain {
  constructor(id, name) {
    this.id = id;
    this.name = name;
  }
}

const bucketOf = (id) => (id * 7919) % 100;

const CLASSES = {
  plain: Plain,
  field: class extends Plain {
    bucket = bucketOf(this.id);
  },
  getter: class extends Plain {
    get bucket() {
      return (this.id * 7919) % 100;
    }
  },
  callingGetter: class extends Plain {
    get bucket() {
      return bucketOf(this.id);
    }
  },
  checkedGetter: class extends Plain {
    get bucket() {
      const product = this.id * 7919;
      return product % 100;
    }
  },
  toString: class extends Plain {
    toString() {
      return `${this.id}:${this.name}`;
    }
  },
  private: class extends Plain {
    #nickname;
    #bucket = bucketOf(this.id);
    constructor(id, name) {
      super(id, `user${id}`);
      this.#nickname = name;
    }
    describe() {
      return [this.#nickname, this.#bucket];
    }
  },
};

function instances(Class) {
  const nameOf = (id) => (id === COUNT - 1 ? 'zebra' : `user${id}`);
  const value = Array.from({ length: COUNT }, (_, id) => new Class(id, nameOf(id)));
  return { value, baseline: () => inspect(value, { maxArrayLength: null }) };
}

/** Visits every object that enumerable fields, Maps and Sets lead to. */
function plainWalk(root) {
  const seen = new Set([root]);
  for (const object of seen) {
    const isCollection = object instanceof Map || object instanceof Set;
    const names = isCollection ? [] : Object.keys(object);
    const fields = names.map((name) => Object.getOwnPropertyDescriptor(object, name).value);
    for (const value of isCollection ? object.values() : fields) {
      if (typeof value === 'object' && value !== null && !ArrayBuffer.isView(value)) {
        seen.add(value);
      }
    }
  }
}

const graph = (value) => ({ value, baseline: () => plainWalk(value) });

function sourceFiles() {
  const typescript = require('typescript');
  const program = typescript.createProgram(['src/entry/index.ts'], {
    module: typescript.ModuleKind.NodeNext,
  });
  return graph(program.getSourceFiles());
}

function compilation() {
  const webpack = require('webpack');
  const output = { path: join(tmpdir(), 'scry-bench', 'webpack') };
  const config = { mode: 'development', target: 'node', entry: require.resolve('eslint'), output };
  return new Promise((resolve, reject) => {
    webpack(config, (error, stats) => (error ? reject(error) : resolve(graph(stats.compilation))));
  });
}

/** One run, as the viewer's work also has only one. */
function timeOf(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

async function main([subject, entry]) {
  const make = Object.hasOwn(CLASSES, subject)
    ? () => instances(CLASSES[subject])
    : { sourceFiles, compilation }[subject];
  const { value, baseline } = await make();
  let [lastTick, longest] = [performance.now(), 0];
  const timer = setInterval(() => {
    longest = Math.max(longest, performance.now() - lastTick);
    lastTick = performance.now();
  }, 1);
  process.on('SIGUSR2', () => (longest = 0));
  await require(entry)(value, { lenses: (all) => all.filter(({ name }) => name === 'Stats') });
  clearInterval(timer);
  console.log(`stall ${longest}, baseline ${timeOf(baseline)} ms`);
}

main(process.argv.slice(2));
