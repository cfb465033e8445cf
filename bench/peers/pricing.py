"""QuantLib's Heston engines: the finite-difference call, and a smile with the analytic engine built once."""

import QuantLib as ql
from timing import serve, time_of


def measure(job):
    today = ql.Date(2, 1, 2023)
    ql.Settings.instance().evaluationDate = today
    market, model = job["market"], job["model"]
    rate, dividend = (
        ql.YieldTermStructureHandle(ql.FlatForward(today, market[key], ql.Actual365Fixed()))
        for key in ("rate", "dividend")
    )
    parameters = (model[key] for key in ("v0", "kappa", "theta", "sigma", "rho"))
    spot = ql.QuoteHandle(ql.SimpleQuote(market["spot"]))
    heston = ql.HestonModel(ql.HestonProcess(rate, dividend, spot, *parameters))
    exercise = ql.EuropeanExercise(today + round(365 * job["expiry"]))

    def priced(engine, strikes, runs):
        options = [ql.VanillaOption(ql.PlainVanillaPayoff(ql.Option.Call, k), exercise) for k in strikes]
        for option in options:
            option.setPricingEngine(engine)

        def prices():
            for option in options:
                option.recalculate()
            return [option.NPV() for option in options]

        seconds, values = time_of(prices, runs=runs)
        return {"seconds": seconds, "prices": values}

    exact = ql.AnalyticHestonEngine(heston, 1e-13, 1_000_000)
    return {
        "grid": priced(ql.FdHestonVanillaEngine(heston, 200, 400, 200), [job["strike"]], 3),
        "smile": priced(ql.AnalyticHestonEngine(heston), job["strikes"], 3),
        "exactCall": priced(exact, [job["strike"]], 1)["prices"],
        "exactSmile": priced(exact, job["strikes"], 1)["prices"],
    }


serve(measure)
