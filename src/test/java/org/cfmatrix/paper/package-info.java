/** The paper's theorems and experiments, checked through the public interface. */
package org.cfmatrix.paper;
