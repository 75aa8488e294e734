"""The files that the browser gets. `codemirror.js` and its licences are built in editors/browser."""
