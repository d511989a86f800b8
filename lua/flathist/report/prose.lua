-- The parts of the report that no single experiment writes: the abstract, our procedure and the references.
local text = require "flathist.output.text"

local prose = {}

-- $name is a figure that an experiment quotes. A sentence is left out if one of its figures is missing.
local ABSTRACT = {
    [[We repeated the simulations of Reynal and Diep (2005), who put cluster updates (CU) in place of single-spin
    updates (SSU) inside multicanonical Monte Carlo, with a program of our own.]],
    [[Of the $peaks peak heights and temperatures of the three-state chain, $peaks_agreeing agree with the paper's.]],
    [[On the square lattice we find T_{c}(∞) = $seven_states for seven states and $ten_states for ten, where the exact
    values are $seven_exact and $ten_exact.]],
    [[The autocorrelation time grows as L^{z}, with z = $z_single for SSU and $z_cluster for CU; the paper has
    $paper_z_single and $paper_z_cluster.]],
    [[Our single-spin times are $single_times, and our cluster times $cluster_times.]],
    [[Of the $exponents exponents of the tunneling time, $exponents_agreeing agree.]],
    [[The tunneling time of $paper_tunneling sweeps that goes with Fig. 16 lies below the least that this update allows,
    which is $least_tunneling.]],
    [[We tested each difference: $mended were our fault and are mended, in $refuted the paper's figure cannot hold, and
    $open remain open.]],
    [[Chains of up to $longest_chain spins give T_{c}(∞) = $chain_limit for q = 3 and σ = 0.5.]],
    [[There the exponent of the interface free energy falls to $last_alpha, from $alpha_before at the paper's sizes.]],
}

---@param quotes table<string, any>
---@return string markdown
function prose.abstract(quotes)
    local lines = {}
    for _, sentence in ipairs(ABSTRACT) do
        local complete = true
        sentence = sentence:gsub("%$([%w_]+)", function(name)
            complete = complete and quotes[name] ~= nil
            return tostring(quotes[name])
        end)
        lines[#lines + 1] = complete and text.markdown(text.math(sentence)) or nil
    end
    return "**Abstract.** " .. table.concat(lines, "\n")
end

-- luacheck: push no max line length
prose.PROCEDURE = [[
## How we compare

We compared with the paper's text, tables and captions. We never saw its figures, so a figure of ours can be judged only
by what the text says of it. `make report` writes this page from stored data, and [the manual](../docs/method.md)
explains the terms. Experiments share runs, so their CPU times below do not add up.

| Subject | The paper | This work |
|---|---|---|
| Weights | Wang-Landau, with β(E) from a spline | Our own learner, with β(E) read from the configurations. Figs. 8, 9, 15, 17 and 18 use Wang-Landau, and two tests repeat Table II with it |
| Wang-Landau | S rises after each visit. Neither the bins nor the flatness are given | A visit is a sweep, and the tests also take it to be an attempt. A histogram is flat when its lowest bin has 0.7 of the mean |
| The range of energies | It is not given | Times are taken on the full window. That is our reading of a text that starts chains in the ground state. A narrower window shortens every time |
| Bonds | Cumulative probabilities, and Eq. (2) | Poisson events, which give the same clusters. One test uses the paper's form |
| The energy | A Fourier transform at every sweep | The same in Tables II and III, and in one series of Fig. 7. Elsewhere, chains of 512 spins or more walk in a cheaper energy, and their measurements are corrected for it |
| τ<sub>eff</sub> | The scatter of about 20 runs | Sums over blocks within each run, averaged over the weights of eight seeds. One test uses the scatter |
| Sizes of Table I and Figs. 13 and 15 | They are not given | They are ours, and stand in each table or caption |
| The largest systems | One walk | 16 windows at L = 256 on the square lattice, and 32 from 2<sup>19</sup> spins on |
| Errors of peaks | The jackknife | Half samples, which stay right for the position of a peak |
| Tensions | From the learned density of states | From production, with the learned ones beside them |

These rules hold throughout.

- A value agrees within three combined standard errors, and an inequality holds by two.
- A figure that the paper gives with no error is *comparable* within a factor of 1.5. That is the rough test. It applies
  to the figure itself, never to its logarithm, and a miss by less than two of our errors is undecided.
- The error of a fitted value is scaled up until χ² equals the degrees of freedom. The shift from dropping the smallest
  size is then added in quadrature, or that from changing the exponent of a correction term where the law has one. If χ²
  is less likely than three standard errors, the value cannot agree: it is a *poor fit*, and counts as undecided.
- The seeds and their number are fixed beforehand. The tests of a difference use further seeds, and change no verdict.
- The times of Tables I to III and Fig. 16 are means over seeds that each learn their own weights.
- Each claim of the paper is counted once, and nothing else is counted for or against it.]]
-- luacheck: pop

prose.REFERENCES = [[
## References

We read only the first. The values of those marked * are taken as it quotes them, and the others as they are commonly
quoted.

- S. Reynal and H. T. Diep (2005), Phys. Rev. E **72**, 056710. This is "the paper".
- R. J. Baxter (1973), J. Phys. C **6**, L445: the exact T<sub>c</sub> and latent heat of the square lattice.
- C. Borgs and W. Janke (1992), J. Phys. I France **2**, 2011: its exact interface tension.
- S. A. Cannas and A. C. N. de Magalhães (1997), J. Phys. A **30**, 3345. *
- Y. Deng, H. W. J. Blöte and M. P. Nightingale (2005), Phys. Rev. E **72**, 016128: T<sub>c</sub> of Heisenberg spins.
- U. Fabbri and C. Zannoni (1986), Mol. Phys. **58**, 763: T<sub>c</sub> of the nematic.
- M. E. Fisher, S.-k. Ma and B. G. Nickel (1972), Phys. Rev. Lett. **29**, 917: the exponents of long-range couplings.
- Z. Glumac and K. Uzelac (1993), J. Phys. A **26**, 5267. *
- W. Janke and S. Kappler (1995), Phys. Rev. Lett. **74**, 212: the multibond method. *
- J. L. Monroe (1999), J. Phys. A **32**, 7083. *
- S. Reynal and H. T. Diep (2004), Phys. Rev. E **69**, 026109. *
- K. Rummukainen (1993), Nucl. Phys. B **390**, 621: the demon method. *
- K. Uzelac and Z. Glumac (1997), Fizika B **6**, 133. *
- W. Xu, Y. Sun, J.-P. Lv and Y. Deng (2019), arXiv:1908.10990: T<sub>c</sub> of XY spins.
- C. Zhou and R. N. Bhatt (2005), Phys. Rev. E **72**, 025701: a rule for the stages of Wang-Landau.]]

return prose
